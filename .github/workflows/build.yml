# Builds and tests on three systems with the current Electron. This workflow has never been run.
name: build
on: [push, pull_request]
permissions:
  contents: read

jobs:
  all-tests:
    runs-on: ubuntu-latest
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    env:
      BODETERM_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      CSC_IDENTITY_AUTO_DISCOVERY: "false"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm run test:portable
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: bodeterm-${{ matrix.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg
