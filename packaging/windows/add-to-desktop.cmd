@echo off
rem Makes the flexshop-window.exe beside this script open .flexshop files, and puts it into this user's Start menu.
rem With --remove, undoes that.
setlocal
set "PROGRAM=%~dp0flexshop-window.exe"
set "CLASSES=HKCU\Software\Classes"
set "SHORTCUT=%APPDATA%\Microsoft\Windows\Start Menu\Programs\Flexshop.lnk"

if "%~1"=="--remove" (
    reg delete "%CLASSES%\.flexshop" /f
    reg delete "%CLASSES%\Flexshop.Project" /f
    del "%SHORTCUT%"
    exit /b
)

reg add "%CLASSES%\.flexshop" /ve /d "Flexshop.Project" /f
reg add "%CLASSES%\Flexshop.Project" /ve /d "Flexshop project" /f
reg add "%CLASSES%\Flexshop.Project\DefaultIcon" /ve /d "%PROGRAM%,0" /f
reg add "%CLASSES%\Flexshop.Project\shell\open\command" /ve /d "\"%PROGRAM%\" \"%%1\"" /f
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:SHORTCUT); $link.TargetPath = $env:PROGRAM; $link.Save()"
