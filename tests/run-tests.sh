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

test_project() {
  dotnet test "tests/$1" --configuration Release --logger "trx;LogFileName=$1.trx" \
    --results-directory "$results" "${@:2}" || status=1
}

total() {
  cat "$results"/*.trx 2>/dev/null | grep -c "<UnitTestResult .*outcome=\"$1\""
}

test_project PehStream.Tests "$@"

# Playwright is a large download, so it is restored only where there is a browser for it to drive.
if command -v chromium >/dev/null || [[ -n ${PEHSTREAM_NO_SKIP-} ]]; then
  test_project PehStream.BrowserTests "$@"
else
  echo "Skipped PehStream.BrowserTests: needs chromium"
  skipped_projects=1
fi

cat "$results"/*.trx 2>/dev/null | awk -F'"' '
  /<UnitTestResult / { name = /outcome="NotExecuted"/ ? $6 : "" }
  name != "" && /<Message>/ { gsub(/.*<Message>|<\/Message>.*/, ""); print "Skipped " name ": " $0; name = "" }' | sort

echo "$(total Passed) passed, $(total Failed) failed, $(($(total NotExecuted) + skipped_projects)) skipped"
exit $status
