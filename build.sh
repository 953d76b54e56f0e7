#!/usr/bin/env bash
# Builds, tests and installs BatchValuation. It needs the .NET 10 SDK, and installs the rest.
set -euo pipefail
caller=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")"
export DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

QUICK='Speed=Quick|(FullyQualifiedName!~.EndToEnd.&FullyQualifiedName!~.Jobs.&FullyQualifiedName!~.Storage.)'

usage() {
  cat >&2 <<'USAGE'
Usage: ./build.sh COMMAND
  demo [OPTIONS]     value the samples and serve the dashboard; --no-serve stops after the summary
  quick              run the tests that need neither a database nor a process, in under two minutes
  test [OPTIONS]     run all tests; options go to dotnet test
  install [FOLDER]   pack the batchval tool and install it, globally or into a folder
  bench [NAME...]    run benchmarks: peers, risk and runs by default; also night, scenarios, pages, short-rate,
                     formulas, smiles, challengers, approximations
  format             lay out the code with CSharpier
  check              check formatting, the analyzers and the migrations
  migration [NAME]   write a migration, or the last one anew, for the model and the views; rewrite migrations/schema.sql
USAGE
  exit 2
}

say() { echo "==> $*" >&2; }

# install_package WHAT APT_PACKAGES BREW_FORMULA
install_package() {
  if command -v apt-get >/dev/null; then
    say "$1 is missing. Installing it with: apt-get install $2"
    local root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || root=(sudo "${root[@]}")
    "${root[@]}" apt-get update -qq >&2
    # shellcheck disable=SC2086
    "${root[@]}" apt-get install -y -qq $2 >&2
  elif command -v brew >/dev/null; then
    say "$1 is missing. Installing it with: brew install $3"
    # shellcheck disable=SC2086
    brew install $3 >&2
  else
    say "$1 is missing, and neither apt nor Homebrew is here. Install it and try again."
    exit 1
  fi
}

need_postgres() {
  local initdb
  for initdb in "$(command -v initdb || true)" "$(pg_config --bindir 2>/dev/null || true)/initdb" \
    /usr/lib/postgresql/*/bin/initdb /usr/pgsql-*/bin/initdb /opt/homebrew/opt/postgresql*/bin/initdb /usr/local/opt/postgresql*/bin/initdb; do
    [ -x "$initdb" ] && return
  done
  install_package PostgreSQL postgresql postgresql@17
}

need_chromium() {
  [ -z "${BATCHVAL_CHROMIUM:-}" ] || return 0
  local chrome="/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
  if command -v chromium >/dev/null || command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null; then
    return
  elif [ -x "$chrome" ]; then
    export BATCHVAL_CHROMIUM=$chrome
  else
    install_package Chromium chromium "--cask chromium"
  fi
}

build() {
  say "Building"
  dotnet build "$@" --configuration Release --verbosity quiet >&2
}

ef() { dotnet ef "$@" --project migrations --configuration Release --no-build; }

write_script() {
  ef migrations script --idempotent --output "$1" >/dev/null
  perl -pi -e 's/^\xEF\xBB\xBF//' "$1"
}

# test_built RESULTS TARGET [OPTIONS]: writes a report for each project into artifacts/tests/RESULTS.
test_built() {
  dotnet test --configuration Release --no-build --tl:off --logger trx --results-directory "artifacts/tests/$1" "${@:2}"
}

# Prints the closing line, and fails if no test ran or one was skipped. A repeated test counts only if it fails.
# It reads the reports, since projects that run side by side can mix their lines on the console.
count_tests() {
  find artifacts/tests -name '*.trx' -exec grep -H '<Counters ' {} + | awk '
    function count(name) { match($0, " " name "=\"[0-9]+"); return substr($0, RSTART + length(name) + 3) + 0 }
    { failed += count("failed") }
    /^artifacts\/tests\/first\// { passed += count("passed"); skipped += count("total") - count("executed") }
    END { printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""; exit (!passed || skipped) }'
}

clear_test_results() { rm -rf artifacts/tests && mkdir -p artifacts/tests; }

run_quick_tests() {
  build BatchValuation.sln -p:RunAnalyzers=false
  clear_test_results
  local status=0
  test_built first BatchValuation.sln --filter "$QUICK" || status=$?
  count_tests && return "$status"
}

run_tests() {
  need_postgres
  need_chromium
  command -v pgbouncer >/dev/null || [ -x /usr/sbin/pgbouncer ] || install_package PgBouncer pgbouncer pgbouncer
  build BatchValuation.sln
  clear_test_results
  local status=0
  # All projects at once: those that compute use the time in which the others wait.
  test_built first BatchValuation.sln -maxcpucount:6 "$@" || status=$?
  [ $# -gt 0 ] || test_other_vector_widths || status=$?
  count_tests && return "$status"
}

# Two lanes without fused multiply-add, and eight lanes. A processor that lacks a width repeats its usual one.
test_other_vector_widths() {
  local width project status=0
  for width in DOTNET_EnableAVX2=0 DOTNET_MaxVectorTBitWidth=512; do
    for project in Analytics Valuation; do
      say "The vector tests of $project again, with $width"
      test_built again "tests/BatchValuation.$project.Tests" --environment "$width" --filter Uses=Vectors \
        -- RunConfiguration.TreatNoTestsAsError=true || status=$?
    done
  done
  return "$status"
}

install_tool() {
  need_postgres
  local where=(--global)
  [ $# -eq 0 ] || where=(--tool-path "$(cd "$caller" && mkdir -p "$1" && cd "$1" && pwd)")
  # A version of its own, so that no cache can hand back an earlier build.
  local version
  version="$(dotnet msbuild src/BatchValuation.Host -getProperty:Version)-local.$(date -u +%s)"
  say "Packing, compiled ahead of time for this machine"
  rm -rf artifacts/packages
  dotnet pack src/BatchValuation.Host --configuration Release --output artifacts/packages -p:PackageVersion="$version" -p:RunAnalyzers=false \
    --use-current-runtime -p:PublishReadyToRun=true -p:ForThisProcessor=true --verbosity quiet >&2
  dotnet tool uninstall BatchValuation "${where[@]}" >/dev/null 2>&1 || true
  dotnet tool install BatchValuation "${where[@]}" --version "$version" --source artifacts/packages
}

run_benchmarks() {
  case " ${*:-peers runs} " in
    *" peers "* | *" scenarios "* | *" runs "*)
      command -v c++ >/dev/null || install_package "A C++ compiler" g++ gcc
      command -v quantlib-config >/dev/null || install_package QuantLib libquantlib0-dev quantlib
      ;;
  esac
  case " ${*:-runs} " in *" runs "* | *" night "* | *" pages "*) install_tool "$PWD/artifacts/bench/tool" >&2 ;; esac
  build tests/BatchValuation.Benchmarks -p:RunAnalyzers=false
  dotnet tests/BatchValuation.Benchmarks/bin/Release/net10.0/BatchValuation.Benchmarks.dll "$@"
}

check() {
  build BatchValuation.sln --no-incremental
  dotnet tool restore >/dev/null
  say "Checking the layout"
  dotnet csharpier check .
  say "Checking that the model, the migrations and their script agree"
  ef migrations has-pending-model-changes
  mkdir -p artifacts
  write_script artifacts/schema.sql
  diff -u migrations/schema.sql artifacts/schema.sql
}

add_migration() {
  [ $# -le 1 ] || usage
  dotnet tool restore >/dev/null
  [ $# -eq 0 ] || migrations/add.sh "$1"
  build migrations
  write_script migrations/schema.sql
}

[ $# -gt 0 ] || usage
command -v dotnet >/dev/null || { say "The .NET 10 SDK is missing: see https://dot.net"; exit 1; }
command=$1
shift
case $command in
  demo)
    need_postgres
    build src/BatchValuation.Host -p:RunAnalyzers=false
    program=$PWD/src/BatchValuation.Host/bin/Release/net10.0/batchval.dll
    cd "$caller"
    exec dotnet "$program" demo "$@"
    ;;
  quick) run_quick_tests ;;
  test) run_tests "$@" ;;
  install) install_tool "$@" ;;
  bench) run_benchmarks "$@" ;;
  format) dotnet tool restore >/dev/null && dotnet csharpier format . ;;
  check) check ;;
  migration) add_migration "$@" ;;
  *) usage ;;
esac
