#!/usr/bin/env bash
# Installs PehStream as a new user would, from a clone and from its packages, and tries each install.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d "${TMPDIR:-/tmp}/pehstream install XXXXXX")
live=
trap '[[ -z $live ]] || kill "$live"; rm -rf "$work"' EXIT
export NUGET_PACKAGES="$work/empty cache" DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=${UseSharedCompilation:-false}

# Makes short runs with a tool, away from any checkout, and tries its report and its live page. The tests make longer ones.
try_out() {
  cd "$(mktemp -d "$work/user XXXXXX")"
  "$1" --duration 3d >summary.txt
  grep mixture summary.txt
  grep -q '<svg' runs/*/report.html
  "$1" report runs/* --out again.html
  grep -q '<svg' again.html

  "$1" run --config network --duration 6h --out network | grep 'of time slides'
  "$1" run --config o4 --duration 2m --set search.min_mass=20 --set detector.duty_cycle=1 --out o4 | grep 'of time slides'
  grep -q '<svg' network/report.html
  grep -q '<svg' o4/report.html

  "$1" run --config live --out live --listen 127.0.0.1:0 2>live.log &
  live=$!
  # The address is printed a moment before the stream starts, and its counters are absent until then.
  for _ in {1..600}; do
    url=$(grep -o 'http://[0-9.:]*/' live.log) &&
      curl --fail --silent --noproxy '*' "$url" "${url}page.js" "${url}metrics" >served.txt &&
      grep -q '^pehstream_samples_total' served.txt && break
    sleep 0.1
  done
  grep -q 'Probability event horizon' served.txt
  grep -q '^pehstream_samples_total' served.txt
  kill "$live"
  wait "$live"
  live=
}

echo "From a git URL"
git clone --quiet "file://$root" "$work/a clone"
try_out "$work/a clone/run.sh"

echo "From the packages"
cd "$work/a clone"
pack=(dotnet pack --verbosity quiet -p:RunAnalyzers=false --artifacts-path artifacts/app-build)
"${pack[@]}" src/PehStream.Cli --use-current-runtime -p:PublishReadyToRun=true --output "$work/native package"
"${pack[@]}" --output "$work/packages"
mkdir "$work/app"
cp examples/OwnParts/Program.cs "$work/app"
cd "$work"
rm -rf "a clone"
dotnet tool install pehstream --tool-path "$work/tool path" --source "$work/packages"
try_out "$work/tool path/pehstream"
dotnet tool install pehstream --tool-path "$work/native tool" --source "$work/native package"
try_out "$work/native tool/pehstream"

echo "As a library"
cd "$work/app"
cat >App.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>$work/packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="PehStream.Pipeline" Version="$("$work/tool path/pehstream" --version)" />
  </ItemGroup>
</Project>
PROJECT
dotnet run | grep '^record'
