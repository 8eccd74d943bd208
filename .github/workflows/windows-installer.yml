# Builds the installer for a release, on real Windows with python.org's Python.
# This workflow has not been run.
name: Windows installer

on:
  workflow_dispatch:
  push:
    tags: ["*"]

permissions:
  contents: read

jobs:
  installer:
    runs-on: windows-2022
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # On Windows this action runs python.org's own installer.
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11.9"
      - run: choco install nsis --yes --no-progress
      - run: python packaging/installer.py

      - name: Install it, and write a report
        run: |
          $folder = "$env:RUNNER_TEMP\Мои программы\Resurs"
          $setup = Start-Process (Get-Item dist\*-setup.exe) "/S /D=$folder" -Wait -PassThru
          if ($setup.ExitCode) { exit $setup.ExitCode }
          & "$folder\resurs.exe" run resources\resurs_resources\examples\concrete.json --pdf report.pdf

      - name: Run the tests on the pinned libraries
        shell: bash
        run: |
          python -m pip install -r packaging/windows/build.txt -r packaging/windows/tests.txt
          python -m pip install --no-deps .
          python -m pytest -q --numprocesses auto

      - uses: actions/upload-artifact@v4
        with:
          name: resurs-setup
          path: dist/*-setup.exe
