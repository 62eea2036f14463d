@echo off
rem usage: scripts\start.cmd [--demo] [--port N] [--host ADDRESS]
rem Makes .venv and installs Escala into it, unless it is up to date, and starts the site.
setlocal
set "root=%~dp0.."
set "venv_python=%root%\.venv\Scripts\python.exe"
if exist "%venv_python%" goto start

if defined PYTHON call :make_venv "%PYTHON%"
for %%v in (3.14 3.13 3.12 3.11) do call :make_venv py -%%v
call :make_venv python
if exist "%venv_python%" goto start
echo Escala needs a 64-bit Python from 3.11 to 3.14, not the ARM one, and found none. 1>&2
echo Install one from python.org, or put its path in PYTHON. 1>&2
goto failed

:start
"%venv_python%" "%root%\scripts\windows\start.py" %*
if not errorlevel 1 exit /b 0
:failed
pause
exit /b 1

:make_venv
if exist "%venv_python%" exit /b
%1 %2 "%root%\scripts\python_fits.py" >nul 2>&1
if errorlevel 1 exit /b
%1 %2 -m venv "%root%\.venv"
exit /b
