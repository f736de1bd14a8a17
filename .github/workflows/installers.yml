name: Installers

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    env:
      FIELDFORM_REQUIRE_ELECTRON: 1
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run build
      - run: npx install-electron
      # Ubuntu denies user namespaces to programs without an AppArmor profile, which an unpacked application lacks.
      - name: Allow the sandbox, and start a virtual display
        if: runner.os == 'Linux'
        run: |
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
          Xvfb :99 -screen 0 1920x1080x24 &
          echo DISPLAY=:99 >> "$GITHUB_ENV"
      - name: The journeys under serve, the stand-in and Electron
        run: npm test -- test/e2e/journeys.test.ts test/e2e/desktop.test.ts
      # The deb format needs a home page.
      - run: npm run installers -- --config.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: false
      - name: Launch the packaged application
        run: node scripts/self-test.js
      - uses: actions/upload-artifact@v4
        with:
          name: fieldform-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.exe
            dist/*.dmg
            dist/*.AppImage
            dist/*.deb
