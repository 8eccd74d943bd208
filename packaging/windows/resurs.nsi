; The Windows installer, for NSIS 3.08 or later. packaging/installer.py builds it, and defines
; VERSION, FOLDER (the frozen program), ICON, OUTPUT and TARGET.

Target ${TARGET}
!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define WINDOW "$INSTDIR\resurs-window.exe"
!define CLASSES "Software\Classes"
!define PROJECT_TYPE "Resurs.Project"
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Resurs"
; Qt 6 needs Windows 10 version 1809.
!define LEAST_BUILD 17763

Name Resurs
BrandingText "Resurs ${VERSION}"
OutFile "${OUTPUT}"
SetCompressor /SOLID lzma
ManifestDPIAware true
; Inspectors often have no administrator's rights on their laptops.
RequestExecutionLevel user
InstallDir "$LOCALAPPDATA\Programs\Resurs"
InstallDirRegKey HKCU "${LISTED}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName Resurs
VIAddVersionKey /LANG=0 FileDescription Resurs
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_SHOWREADME
!define MUI_FINISHPAGE_SHOWREADME_TEXT "$(DesktopShortcut)"
!define MUI_FINISHPAGE_SHOWREADME_FUNCTION AddDesktopShortcut
!define MUI_FINISHPAGE_SHOWREADME_NOTCHECKED
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; The language of Windows is taken, or else the first.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Russian
!insertmacro MUI_LANGUAGE Ukrainian

LangString ProjectFile ${LANG_ENGLISH} "Resurs project"
LangString ProjectFile ${LANG_RUSSIAN} "Проект Resurs"
LangString ProjectFile ${LANG_UKRAINIAN} "Проєкт Resurs"
LangString DesktopShortcut ${LANG_ENGLISH} "Put a shortcut on the desktop"
LangString DesktopShortcut ${LANG_RUSSIAN} "Создать ярлык на рабочем столе"
LangString DesktopShortcut ${LANG_UKRAINIAN} "Створити ярлик на робочому столі"
LangString OldWindows ${LANG_ENGLISH} "Resurs needs 64-bit Windows 10, version 1809 or later."
LangString OldWindows ${LANG_RUSSIAN} "Для Resurs нужна 64-разрядная Windows 10 версии 1809 или новее."
LangString OldWindows ${LANG_UKRAINIAN} "Для Resurs потрібна 64-розрядна Windows 10 версії 1809 або новіша."
LangString StillOpen ${LANG_ENGLISH} "Resurs is open. Save your work, close it, and try again."
LangString StillOpen ${LANG_RUSSIAN} "Resurs открыт. Сохраните работу, закройте его и повторите попытку."
LangString StillOpen ${LANG_UKRAINIAN} "Resurs відкрито. Збережіть роботу, закрийте його та повторіть спробу."
LangString ForeignFolder ${LANG_ENGLISH} "This folder holds another program. Choose a different one."
LangString ForeignFolder ${LANG_RUSSIAN} "В этой папке находится другая программа. Выберите другую папку."
LangString ForeignFolder ${LANG_UKRAINIAN} "У цій папці міститься інша програма. Виберіть іншу папку."

!macro Refuse text
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel 2
  Abort "${text}"
!macroend

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Abort "$(StillOpen)"
    ${EndIf}
  ${Loop}
!macroend

; Only what was installed goes: the user may keep projects beside the program.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "$INSTDIR\resurs.exe"
  RMDir /r "$INSTDIR\_internal"
  Delete "${WINDOW}"
  Delete "$INSTDIR\resurs.exe"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

Section
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastBuild} ${LEAST_BUILD}
    !insertmacro Refuse "$(OldWindows)"
  ${EndIf}
  ; Every program frozen by PyInstaller has a folder of this name.
  ${If} ${FileExists} "$INSTDIR\_internal\*.*"
  ${AndIfNot} ${FileExists} "$INSTDIR\resurs.exe"
    !insertmacro Refuse "$(ForeignFolder)"
  ${EndIf}

  ; An earlier version's libraries must not mix with this one's.
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  ; This comes first, so that an installation cut short is known as ours.
  File "${FOLDER}\resurs.exe"
  File /r /x resurs.exe "${FOLDER}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Resurs.lnk" "${WINDOW}"

  WriteRegStr HKCU "${CLASSES}\.resurs" "" "${PROJECT_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}" "" "$(ProjectFile)"
  WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKCU "${LISTED}" DisplayName Resurs
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${LISTED}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" NoModify 1
  WriteRegDWORD HKCU "${LISTED}" NoRepair 1
SectionEnd

Function AddDesktopShortcut
  CreateShortcut "$DESKTOP\Resurs.lnk" "${WINDOW}"
FunctionEnd

Section Uninstall
  !insertmacro RemoveProgram
  ; A copy installed later, into another folder, owns the shortcuts and the registry's entries.
  ReadRegStr $0 HKCU "${LISTED}" InstallLocation
  ${If} $0 == $INSTDIR
    Delete "$SMPROGRAMS\Resurs.lnk"
    Delete "$DESKTOP\Resurs.lnk"
    ReadRegStr $0 HKCU "${CLASSES}\.resurs" ""
    ${If} $0 == "${PROJECT_TYPE}"
      DeleteRegKey HKCU "${CLASSES}\.resurs"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${PROJECT_TYPE}"
    DeleteRegKey HKCU "${LISTED}"
    ${RefreshShellIcons}
  ${EndIf}
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
