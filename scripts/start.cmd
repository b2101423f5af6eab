@echo off
rem scripts/start for Windows. A window opened by a double click stays open to show why a start failed.
set PYTHONUTF8=1
if not defined PYTHON (
  where py >nul 2>nul && (set "PYTHON=py") || (set "PYTHON=python")
)
"%PYTHON%" "%~dp0tasks.py" start %*
if errorlevel 1 (
  pause
  exit /b 1
)
