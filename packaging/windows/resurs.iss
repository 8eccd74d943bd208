; The Windows installer, for Inno Setup 6.3 or later. After `python packaging\freeze.py`:
;     iscc /DVersion=1.0.0 packaging\windows\resurs.iss

#ifndef Version
  #error Give the version that `resurs --version` prints: /DVersion=1.0.0
#endif
#define Window "{app}\resurs-window.exe"

[Setup]
AppId=Resurs
AppName=Resurs
AppVersion={#Version}
DefaultDirName={autopf}\Resurs
DisableProgramGroupPage=yes
; Inspectors often have no administrator's rights on their laptops.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
; Qt 6 needs Windows 10 version 1809.
MinVersion=10.0.17763
ChangesAssociations=yes
UninstallDisplayIcon={#Window}
SourceDir=..\..\dist
OutputDir=.
OutputBaseFilename=resurs-{#Version}-setup
SolidCompression=yes
WizardStyle=modern

[Languages]
Name: "en"; MessagesFile: "compiler:Default.isl"
Name: "ru"; MessagesFile: "compiler:Languages\Russian.isl"
Name: "uk"; MessagesFile: "compiler:Languages\Ukrainian.isl"

[CustomMessages]
en.ProjectFile=Resurs project
ru.ProjectFile=Проект Resurs
uk.ProjectFile=Проєкт Resurs

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with this one's.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "resurs\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\Resurs"; Filename: "{#Window}"
Name: "{autodesktop}\Resurs"; Filename: "{#Window}"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.resurs"; ValueType: string; ValueData: "Resurs.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\Resurs.Project"; ValueType: string; ValueData: "{cm:ProjectFile}"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Resurs.Project\DefaultIcon"; ValueType: string; ValueData: "{#Window},0"
Root: HKA; Subkey: "Software\Classes\Resurs.Project\shell\open\command"; ValueType: string; ValueData: """{#Window}"" ""%1"""

[Run]
Filename: "{#Window}"; Description: "{cm:LaunchProgram,Resurs}"; Flags: nowait postinstall skipifsilent
