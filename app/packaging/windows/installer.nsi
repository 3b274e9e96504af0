; Installs Pollex for one user, with no administrator. The settings and the backups are elsewhere, and are never touched.
Target amd64-unicode
Name "Pollex"
OutFile "${BUILD}/pollex-${VERSION}-setup.exe"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Pollex"
!define CLASSES "Software\Classes"
InstallDir "$LOCALAPPDATA\Programs\Pollex"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!include MUI2.nsh
!include WinVer.nsh
!define MUI_ICON "${BUILD}/pollex.ico"
!define MUI_UNICON "${BUILD}/pollex.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\pollex.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that runs cannot be opened for writing. It is not ended, since it may have unsaved work.
!macro WaitForPollex
    ${DoWhile} ${FileExists} "$INSTDIR\pollex.exe"
        ClearErrors
        FileOpen $0 "$INSTDIR\pollex.exe" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        MessageBox MB_RETRYCANCEL "Pollex is running. Close it, and try again." /SD IDCANCEL IDRETRY +2
        Abort
    ${Loop}
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x8000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "Pollex needs Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section
    !insertmacro WaitForPollex
    ; The older version knows its own files.
    ${If} ${FileExists} "$INSTDIR\pollex.exe"
        ExecWait '"$INSTDIR\uninstall.exe" /S _?=$INSTDIR'
    ${EndIf}
    SetOutPath "$INSTDIR"
    File /r "${STAGE}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetOutPath "$DOCUMENTS" ; Where the shortcut starts.
    CreateShortcut "$SMPROGRAMS\Pollex.lnk" "$INSTDIR\pollex.exe"

    WriteRegStr HKCU "${CLASSES}\.pollex" "" "Pollex.Project"
    WriteRegStr HKCU "${CLASSES}\Pollex.Project" "" "Pollex project"
    WriteRegStr HKCU "${CLASSES}\Pollex.Project\DefaultIcon" "" "$INSTDIR\pollex.exe,0"
    WriteRegStr HKCU "${CLASSES}\Pollex.Project\shell\open\command" "" '"$INSTDIR\pollex.exe" "%1"'
    !insertmacro TellExplorer

    WriteRegStr HKCU "${ENTRY}" DisplayName "Pollex"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\pollex.exe"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro WaitForPollex
    !include "${BUILD}/removal.nsh"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Pollex.lnk"
    DeleteRegKey HKCU "${CLASSES}\.pollex"
    DeleteRegKey HKCU "${CLASSES}\Pollex.Project"
    DeleteRegKey HKCU "${ENTRY}"
    !insertmacro TellExplorer
SectionEnd
