@echo off
rem Double-click this file to open openshop's page. The first time, it sets openshop up.
setlocal
title openshop
if exist "%~dp0start.py" goto search
echo Please unpack the whole zip file first. Then start this file in the unpacked folder.
goto failed

:search
rem OR-Tools comes late for the newest Python, so that is tried last.
set PYTHON=
call :try py -3.14
call :try py -3.13
call :try py -3.12
call :try py -3.11
call :try python
call :try py -3
if defined PYTHON goto found
echo openshop needs Python 3.11 or later. Install it from python.org, and start this file again.
goto failed

:try
if defined PYTHON goto :eof
rem This module came with Python 3.11.
%1 %2 -c "import tomllib" >nul 2>nul
if "%errorlevel%"=="0" set PYTHON=%1 %2
goto :eof

:found
%PYTHON% "%~dp0start.py" %*
if "%errorlevel%"=="0" exit /b 0

:failed
pause
exit /b 1
