appId: org.fieldform.Fieldform
productName: Fieldform
directories:
  output: dist
  buildResources: resources/icons
# The kernels and the examples are inside the bundles. The fonts and the rasterizer come with the dependencies.
files:
  - out/main/**
  - out/preload/**
  - out/renderer/**
  - resources/icons/icon.png
# Worker threads load the solver's entry again, and no documentation promises that they can read an archive.
asar: false
npmRebuild: false
fileAssociations:
  - ext: fieldform
    name: Fieldform project
    description: Fieldform project
    mimeType: application/x-fieldform
    role: Editor
electronFuses:
  # Solvers are utility processes, which do not need this.
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
win:
  target: nsis
nsis:
  # File associations need an installation for all users.
  perMachine: true
  oneClick: false
mac:
  target: dmg
  category: public.app-category.education
linux:
  target: [AppImage, deb]
  syncDesktopName: true
  category: Science;Engineering
  maintainer: The Fieldform developers
