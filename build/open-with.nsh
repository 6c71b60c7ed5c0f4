; Lists bodeterm under "Open with" for .log files. electron-builder's own association would make it their default.
!macro customInstall
  WriteRegStr SHCTX "Software\Classes\bodeterm.log\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'
  WriteRegStr SHCTX "Software\Classes\.log\OpenWithProgids" "bodeterm.log" ""
!macroend

!macro customUnInstall
  DeleteRegKey SHCTX "Software\Classes\bodeterm.log"
  DeleteRegValue SHCTX "Software\Classes\.log\OpenWithProgids" "bodeterm.log"
!macroend
