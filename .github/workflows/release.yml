name: Release

on:
  release:
    types: [published]

permissions:
  contents: write # to attach the zip

jobs:
  windows-zip:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v2
      - run: python -m pip install uv
      - run: python -m scripts.portable --out "$RUNNER_TEMP/trynet-windows.zip"
      - name: Attach it to the release
        run: gh release upload "$TAG" "$RUNNER_TEMP/trynet-windows.zip" --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
