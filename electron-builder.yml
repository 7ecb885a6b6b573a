appId: org.array-factor-lab.app
productName: Array Factor Lab
artifactName: array-factor-lab-${version}-${os}-${arch}.${ext}
directories:
  output: release
icon: src-main/assets/icon.png
publish: null

files:
  - dist/**
  - src-main/assets/**
  # Only the command uses these.
  - "!dist/*.cache"
# Workers, native modules and fonts are all opened by path.
asar: false
# serialport and koffi ship Node-API binaries, which every Electron loads as they are.
npmRebuild: false

fileAssociations:
  - ext: afsession
    name: Array Factor Lab session
    description: Array Factor Lab session
    mimeType: application/x-afsession
    role: Editor

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # electron-builder registers file types only for an install for all users.
  perMachine: true

mac:
  target: dmg
  category: public.app-category.utilities
  extendInfo:
    NSLocalNetworkUsageDescription: Array Factor Lab controls signal generators and analyzers on your network.

linux:
  target: AppImage
  executableName: array-factor-lab
  category: Science;Electronics
