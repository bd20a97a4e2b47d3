@echo off
rem Double-click this file to open openshop's page. The first time, it sets openshop up.
title openshop
if not exist "%~dp0start.py" (
    echo Please unpack the whole zip file first. Then start this file in the unpacked folder.
    goto failed
)
rem The libraries that openshop needs come late for the newest Python, so that is tried last.
for %%P in ("py -3.14" "py -3.13" "py -3.12" "py -3.11" "python" "py -3") do (
    set "OPENSHOP_PYTHON=%%~P"
    call %%~P -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul <nul
    if not errorlevel 1 goto found
)
echo openshop needs Python 3.11 or later. Install it from python.org, and start this file again.
goto failed

:found
%OPENSHOP_PYTHON% "%~dp0start.py" %*
if not errorlevel 1 exit /b 0

:failed
pause
exit /b 1
