name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  laptops:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v4
        with:
          node-version: "20"
      - run: python -m pip install uv
      - name: Find Chrome
        run: |
          case "$RUNNER_OS" in
            Windows) chrome='C:\Program Files\Google\Chrome\Application\chrome.exe' ;;
            *) chrome='/Applications/Google Chrome.app/Contents/MacOS/Google Chrome' ;;
          esac
          echo "TRYNET_CHROMIUM=$chrome" >> "$GITHUB_ENV"
      # Redis and gunicorn are for a Linux server.
      - run: uv run pytest -m '' --ignore tests/browser/test_hosting.py
