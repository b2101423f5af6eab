@echo off
rem tasks.py for Windows. A window opened by a double click stays open to show why a task failed.
setlocal
set PYTHONUTF8=1
if not defined PYTHON (
  where py >nul 2>nul && (set "PYTHON=py") || (set "PYTHON=python")
)
"%PYTHON%" "%~dp0tasks.py" %*
if errorlevel 1 (
  pause
  exit /b 1
)
