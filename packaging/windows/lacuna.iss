; The Inno Setup recipe. packaging/installer.py runs it, and gives it the version.
[Setup]
AppId=org.lacuna-inpaint.lacuna
AppName=Lacuna
AppVersion={#Version}
DefaultDirName={autopf}\Lacuna
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\lacuna.exe
SourceDir=..\..
LicenseFile=LICENSE
OutputDir=dist
OutputBaseFilename=Lacuna-{#Version}-setup

[InstallDelete]
; An earlier release's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\lacuna\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Lacuna"; Filename: "{app}\lacuna.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.lacuna"; ValueType: string; ValueData: "Lacuna.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Lacuna.Project"; ValueType: string; ValueData: "Lacuna project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Lacuna.Project\shell\open\command"; ValueType: string; ValueData: """{app}\lacuna.exe"" ""%1"""

[Run]
Filename: "{app}\lacuna.exe"; Description: "Open Lacuna"; Flags: nowait postinstall skipifsilent
