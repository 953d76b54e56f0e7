#!/usr/bin/env bash
# Writes the migration NAME for what has changed since the one before it. If NAME exists, it is written anew.
# It runs Sql/NAMEData.sql, if there is one, and then a copy of Definitions/, which later edits there cannot change.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
name=$1

ef() { dotnet build --configuration Release --verbosity quiet -p:RunAnalyzers=false >&2 && dotnet ef "$@" --configuration Release --no-build; }

# Each view or function after those that it names.
in_order() {
  local names defined
  names=$(basename -s .sql Definitions/*.sql)
  for defined in $names; do
    grep -v '^ *--' "Definitions/$defined.sql" | grep -owF "$names" | sed "s/\$/ $defined/"
  done | LC_ALL=C sort -u | tsort
}

if compgen -G "Migrations/*_$name.cs" >/dev/null; then
  all=(Migrations/2*.Designer.cs)
  [[ ${all[${#all[@]} - 1]} == *"_$name.Designer.cs" ]] || { echo "Only the last migration can be written anew." >&2; exit 1; }
  ef migrations remove --force
fi

{
  echo "-- Generated from Definitions/ by ./build.sh migration $name"
  for defined in $(in_order); do echo && cat "Definitions/$defined.sql"; done
} >"Sql/${name}Definitions.sql"

ef migrations add "$name"
calls=""
for part in Data Definitions; do
  [ ! -f "Sql/$name$part.sql" ] || calls+="            migrationBuilder.SqlFile(\"$name$part\");"$'\n'
done
perl -pi -e 's/^\xEF\xBB\xBF//; s/public partial class/internal partial class/' Migrations/*_"$name"*.cs Migrations/*Snapshot.cs
# There is no way back: a backup is.
CALLS=$calls perl -0pi -e 's|        }\n\n        /// <inheritdoc />\n        protected override void Down.*|\n$ENV{CALLS}        }\n    }\n}\n|s' \
  Migrations/*_"$name".cs
