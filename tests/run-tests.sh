#!/usr/bin/env bash
# Builds and runs the tests, and names those that were skipped. Arguments go to "dotnet test", as in --filter Nats.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=${UseSharedCompilation:-false}

results=artifacts/test-results
rm -rf "$results"
mkdir -p "$results"
status=0
skipped_projects=0

build_project() {
  dotnet build "tests/$1" --configuration Release --verbosity quiet || exit
}

test_project() {
  dotnet test "tests/$1" --configuration Release --no-build --logger "trx;LogFileName=$1.trx" \
    --results-directory "$results" "${@:2}"
}

total() {
  cat "$results"/*.trx 2>/dev/null | grep -c "<UnitTestResult .*outcome=\"$1\""
}

# The tests start the tool many hundreds of times, so they take the build that users run, which starts fastest.
./run.sh --version >/dev/null || exit
export PEHSTREAM_ASSEMBLY=$PWD/artifacts/app/pehstream.dll
build_project PehStream.Tests

# Playwright is a large download, so it is restored only where there is a browser for it to drive.
browsing=
if command -v chromium >/dev/null || [[ -n ${PEHSTREAM_NO_SKIP-} ]]; then
  # These tests mostly wait for the browser, so they run beside the others.
  build_project PehStream.BrowserTests
  test_project PehStream.BrowserTests "$@" >"$results/browser.log" 2>&1 &
  browsing=$!
else
  echo "Skipped PehStream.BrowserTests: needs chromium"
  skipped_projects=1
fi

test_project PehStream.Tests "$@" || status=1
if [[ -n $browsing ]]; then
  wait "$browsing" || status=1
  cat "$results/browser.log"
fi

cat "$results"/*.trx 2>/dev/null | awk -F'"' '
  /<UnitTestResult / { name = /outcome="NotExecuted"/ ? $6 : "" }
  name != "" && /<Message>/ { gsub(/.*<Message>|<\/Message>.*/, ""); print "Skipped " name ": " $0; name = "" }' | sort

echo "$(total Passed) passed, $(total Failed) failed, $(($(total NotExecuted) + skipped_projects)) skipped"
exit $status
