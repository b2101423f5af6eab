@"%~dp0tasks.cmd" start %*
