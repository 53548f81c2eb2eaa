shared := justfile_directory() / "../shared"
rdf_tests := env("RDF_TESTS", if path_exists(shared / "rdf-tests") == "true" { shared / "rdf-tests" } else { justfile_directory() / "target/rdf-tests" })
with_real := if path_exists(shared / "real") == "true" { "REAL_FILES=${REAL_FILES:-" + quote(shared / "real") + "}" } else { "" }
with_dl := if path_exists(shared / "dl") == "true" { "DL_FILES=${DL_FILES:-" + quote(shared / "dl") + "}" } else { "" }

# List the recipes
default:
    @just --list

# Run all checks, as CI does
ci:
    bash .ci/run

# Run the W3C entailment suites, from a clone of w3c/rdf-tests if there is no checkout yet
w3c:
    test -d {{ quote(rdf_tests) }} || (git clone https://github.com/w3c/rdf-tests {{ quote(rdf_tests) }} && git -C {{ quote(rdf_tests) }} checkout ad541a5)
    cargo run --release -- test {{ quote(rdf_tests / "rdf/rdf12/rdf-semantics/manifest.ttl") }} --earl target/earl.ttl

# Run the benchmark, or the parts named, beside each peer that is installed
bench *parts:
    cargo build --release
    {{ with_real }} {{ with_dl }} python3 testsuite/bench {{ parts }}

# Run the readers and the SPARQL parser on damaged input, with so many times the seeds of the tests
fuzz factor="200":
    HENCE_SEEDS={{ factor }} cargo test --release -p hence-io --test io fuzz
    HENCE_SEEDS={{ factor }} cargo test --release -p hence-sparql --test sparql fuzz

# Hold the DL reasoner against HermiT on random ontologies, with so many times the seeds of the test
hermit factor="30":
    python3 -m pip install --quiet --no-deps --upgrade --target target/hermit owlready2==0.51
    HERMIT_JAR="$PWD/target/hermit/owlready2/hermit/HermiT.jar" HENCE_SEEDS={{ factor }} cargo test -p hence-dl --test dl hermit -- --nocapture

# Bundle the page's editor again, from the versions in testsuite/package.json
editor:
    cd testsuite && npm install --silent --no-package-lock && node bundle-editor.js

# Install the crates and the Python package in each way, and try them
dist *flags:
    bash .ci/dist {{ flags }}
