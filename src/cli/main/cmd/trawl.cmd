@echo off
rem Starts Trawl's JVM. Installed as PREFIX\bin\trawl.cmd, it finds the jars in PREFIX\lib\trawl.
setlocal
set "trawl_java=java"
if defined JAVA_HOME set "trawl_java=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%trawl_java%" goto run
if not defined JAVA_HOME where /q java && goto run
echo trawl: Java 17 or later is needed; put it on the PATH or set JAVA_HOME 1>&2
exit /b 2

:run
"%trawl_java%" -Xlog:disable -XX:-UsePerfData -XX:+UseSerialGC -XX:MaxRAMPercentage=75 ^
  --enable-native-access=ALL-UNNAMED %TRAWL_JAVA_OPTS% ^
  -cp "%~dp0..\lib\trawl\*" dev.trawl.cli.Main %*
exit /b %ERRORLEVEL%
