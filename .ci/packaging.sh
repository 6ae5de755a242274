#!/usr/bin/env bash
# Install Kneser outside the checkout, both ways that users do, and run the main job there.
# The arguments are a scratch folder and a Python that has `build`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$1 python=$2

main_job() {
    "$python" -m venv "$scratch/$1"
    "$scratch/$1/bin/pip" install --quiet --disable-pip-version-check "$2"
    cd "$scratch"
    kneser=$scratch/$1/bin/kneser
    "$kneser" is sphere eLAkaccddjgjqc --json | grep -F '"answer": true'
    "$kneser" is sphere fvPQcdecedekrsnrs --solver highs --audit --json | grep -F '"answer": false'
    "$kneser" surfaces cMcabbjqs
    "$kneser" summands cMcabbjqs --certificate "$1.cert"
    "$kneser" verify "$1.cert"
    "$scratch/$1/bin/python" -c 'import kneser as kn; assert len(kn.vertex_surfaces(kn.examples.weber_seifert())) == 698'
}

"$python" -m build --outdir "$scratch/dist" "$root" >"$scratch/build.log" 2>&1 || # sdist, then wheel from it
    { cat "$scratch/build.log"; exit 1; }
main_job wheel "$scratch"/dist/*.whl
main_job git "git+file://$root"
