# Tests every push to main and every pull request, and publishes main's book to GitHub Pages.
# Once, in the repository's settings: Pages > Build and deployment > Source > GitHub Actions.
name: Book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock
      - name: Find the site's address, for the downloaded notebooks
        id: pages
        uses: actions/configure-pages@v6
        continue-on-error: true # Pages may not be set up
      - name: Lint, build the book and test
        run: .ci/run
        env:
          PERMCX_URL: ${{ steps.pages.outputs.base_url }}
      - name: Keep the site that was tested
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # Publishing does not wait for this job, which is slow and depends on another project's host.
  pyodide:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock
      - name: Unpack Pyodide's official release
        shell: bash
        env:
          VERSION: 314.0.3
        run: |
          curl --fail --location --silent --show-error \
            "https://github.com/pyodide/pyodide/releases/download/$VERSION/pyodide-$VERSION.tar.bz2" |
            tar --extract --bzip2 --directory "$RUNNER_TEMP"
      - name: Run the chapters and the unit tests on it
        run: PERMCX_PYODIDE="$RUNNER_TEMP/pyodide" make test-pyodide

  publish:
    if: github.ref == 'refs/heads/main'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
