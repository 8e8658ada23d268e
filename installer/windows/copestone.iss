; The Windows set-up program, for Inno Setup 6.3 or later. This script has not been compiled or run.
; `py installer\launch.py build` compiles it, and gives it the version.

[Setup]
AppId={{6B0C5B6E-7A0D-4C53-9F2B-3C1D8E5A47C2}
AppName=Copestone
AppVersion={#Version}
VersionInfoVersion={#Version}
DefaultDirName={autopf}\Copestone
DisableProgramGroupPage=yes
; Engineers seldom administer their own machines.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog commandline
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
ChangesAssociations=yes
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=copestone-{#Version}-setup
SetupIconFile=build\standalone\icon.ico
UninstallDisplayIcon={app}\copestone-window.exe
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An older release's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\copestone\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion
Source: "dist\copestone\_internal\licenses.txt"; DestDir: "{app}"; Flags: ignoreversion

[Icons]
Name: "{autoprograms}\Copestone"; Filename: "{app}\copestone-window.exe"
Name: "{autodesktop}\Copestone"; Filename: "{app}\copestone-window.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.copestone"; ValueType: string; ValueData: "Copestone.Project"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\Copestone.Project"; ValueType: string; ValueData: "Copestone project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Copestone.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\copestone-window.exe,0"
Root: HKA; Subkey: "Software\Classes\Copestone.Project\shell\open\command"; ValueType: string; ValueData: """{app}\copestone-window.exe"" ""%1"""

[Run]
Filename: "{app}\copestone-window.exe"; Description: "{cm:LaunchProgram,Copestone}"; Flags: nowait postinstall skipifsilent
