#!/usr/bin/env bash
# Builds pehstream if a source file has changed, and then becomes it. "./run.sh test" runs the tests.
set -euo pipefail

root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
app=$root/artifacts/app
stamp=$root/artifacts/app.stamp
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

# A build leaves no server running, unless the caller asks for the compiler's.
export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=${UseSharedCompilation:-false}

need_sdk() {
  if ! command -v dotnet >/dev/null || [[ $'\n'$(dotnet --list-sdks) != *$'\n'10.* ]]; then
    echo "error: PehStream needs the .NET 10 SDK. Install it from https://dotnet.microsoft.com/download/dotnet/10.0" >&2
    echo "(the package is dotnet-sdk-10.0), and put dotnet on the PATH." >&2
    exit 1
  fi
}

is_fresh() {
  [[ -f $stamp && -f $app/pehstream.dll ]] && command -v dotnet >/dev/null &&
    [[ -z $(find "$root/src" "$root/config" "$root"/Directory.*.props -newer "$stamp" -print -quit) ]]
}

# Native code starts sooner. Its compiler is a package, which not every platform or feed has.
publish() {
  local publish=(dotnet publish src/PehStream.Cli --verbosity quiet -p:RunAnalyzers=false
    --artifacts-path artifacts/app-build --output "$app.new")
  rm -rf "$app.new"
  if ! "${publish[@]}" --use-current-runtime -p:PublishReadyToRun=true >"$app.log" 2>&1; then
    echo "The ReadyToRun build failed, as $app.log shows. Trying a portable one, which starts more slowly."
    echo "To try ReadyToRun again later, delete $stamp."
    rm -rf "$app.new"
    "${publish[@]}"
  fi
}

build() {
  need_sdk
  echo "Building PehStream. The first time, this takes a minute or two..." >&2
  touch "$stamp.new"
  (cd "$root" && publish) </dev/null >&2 9>&-

  # Files are replaced by renaming, so that a run which has the old ones open is not harmed.
  rm -rf "$app"
  mv "$app.new" "$app"
  mv "$stamp.new" "$stamp"
}

if [[ ${1-} == test ]]; then
  need_sdk
  shift
  exec "$root/tests/run-tests.sh" "$@"
fi

if ! is_fresh; then
  mkdir -p "$root/artifacts"

  # Both ends of a pipe may get here at once.
  (
    if command -v flock >/dev/null; then flock 9; fi
    is_fresh || build
  ) 9>"$root/artifacts/app.lock"
fi

exec dotnet "$app/pehstream.dll" "$@"
