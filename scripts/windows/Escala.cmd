@echo off
rem Double-click to start the site. It also runs any other command: Escala.cmd backup E:\
setlocal
set "ESCALA_LAUNCHER=%~f0"
set "python=%~dp0@PROGRAM@\python.exe"
if not exist "%python%" goto still_zipped
if "%~1"=="" goto serve
if "%~1"=="--host" goto serve
if "%~1"=="--port" goto serve
"%python%" -m roster_site %*
exit /b %errorlevel%

:serve
title Escala
echo Iniciando o Escala. Deixe esta janela aberta.
echo Starting Escala. Leave this window open.
"%python%" -m roster_site serve --host 0.0.0.0 --open %*
if "%errorlevel%"=="0" exit /b 0
goto failed

:still_zipped
echo Extraia o zip inteiro primeiro, e abra o Escala.cmd da pasta nova.
echo Extract the whole zip first, and open Escala.cmd in the new folder.
:failed
pause
exit /b 1
