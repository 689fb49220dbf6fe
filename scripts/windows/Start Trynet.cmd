@echo off
title Trynet
if not exist "%~dp0python\python.exe" goto packed
echo Starting Trynet. Your browser will open. Close this window to stop it.
"%~dp0python\python.exe" "%~dp0python\start.py" serve %*
rem The pause keeps the window open until its message has been read.
if errorlevel 1 pause
exit /b

:packed
echo Trynet has not been unpacked. Right-click the zip, choose Extract All,
echo and start Trynet from the folder that this makes.
pause
