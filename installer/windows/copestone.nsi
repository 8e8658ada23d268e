; The Windows installer. nsis.py gives it VERSION, PROGRAM, ICON, SIZE and OUTPUT.

Target amd64-unicode
SetCompressor lzma
ManifestDPIAware true
Name "Copestone"
OutFile "${OUTPUT}"
; Engineers seldom administer their own machines, so it installs for one user.
RequestExecutionLevel user
InstallDir "$LOCALAPPDATA\Programs\Copestone"

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Copestone"
!define KIND "Software\Classes\Copestone.Project"
!define WINDOW "$INSTDIR\copestone-window.exe"
InstallDirRegKey HKCU "${LISTING}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Copestone"
VIAddVersionKey "FileDescription" "Copestone installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See licenses.txt"

!include LogicLib.nsh
!include MUI2.nsh
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse words
  MessageBox MB_OK|MB_ICONEXCLAMATION "${words}" /SD IDOK
  SetErrorLevel 2
  Abort
!macroend

; A running program cannot be opened for writing.
!macro RefuseIfRunning name
  ${If} ${FileExists} "$INSTDIR\${name}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${name}" a
    ${If} ${Errors}
      !insertmacro Refuse "Copestone is running. Close it, and try again."
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

!macro RemoveLibraries
  !insertmacro RefuseIfRunning copestone.exe
  !insertmacro RefuseIfRunning copestone-window.exe
  RMDir /r "$INSTDIR\_internal"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  ${If} ${FileExists} "$INSTDIR\_internal\*.*"
  ${AndIfNot} ${FileExists} "$INSTDIR\copestone.exe"
    !insertmacro Refuse "$INSTDIR holds another program. Choose another folder."
  ${EndIf}
  ; An older release's libraries must not mix with these.
  !insertmacro RemoveLibraries
  SetOutPath "$INSTDIR"
  File "${PROGRAM}\copestone.exe" "${PROGRAM}\copestone-window.exe" "${PROGRAM}\_internal\licenses.txt"
  SetOutPath "$INSTDIR\_internal"
  File /r "${PROGRAM}\_internal\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  ; A shortcut starts in the folder that was set last.
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\Copestone.lnk" "${WINDOW}"

  WriteRegStr HKCU "Software\Classes\.copestone" "" "Copestone.Project"
  WriteRegStr HKCU "${KIND}" "" "Copestone project"
  WriteRegStr HKCU "${KIND}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${KIND}\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${LISTING}" "DisplayName" "Copestone"
  WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTING}" "DisplayIcon" "${WINDOW}"
  WriteRegStr HKCU "${LISTING}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" "EstimatedSize" ${SIZE}
  WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
SectionEnd

; Projects, the library and settings stay, even in the program's own folder.
Section Uninstall
  !insertmacro RemoveLibraries
  Delete "$INSTDIR\copestone.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\licenses.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Copestone.lnk"
  ReadRegStr $0 HKCU "Software\Classes\.copestone" ""
  ${If} $0 == "Copestone.Project"
    DeleteRegKey HKCU "Software\Classes\.copestone"
  ${EndIf}
  DeleteRegKey HKCU "${KIND}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro AnnounceFileTypes
SectionEnd
