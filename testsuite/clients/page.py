"""page.py TOUR ADDRESS: uses the page by keyboard. The data of each tour is in crates/hence/tests/cli/page.rs."""

import sys
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import Request, urlopen

from browser import Browser
from selenium.webdriver import Keys

EDITOR = "#query >> .cm-content"
OPTIONS = "#query >> .cm-tooltip-autocomplete li"
RUN = (Keys.CONTROL, Keys.ENTER)
# Asks for more rows until there are so many. The table is hidden, or its layout would take most of the time.
PAGE_ON = """
    const [wanted, done] = arguments;
    const table = document.querySelector("table");
    table.hidden = true;
    const step = () => {
        if (table.rows.length > wanted) return done();
        document.querySelector(".more").click();
        setTimeout(step);
    };
    step();
"""


def iri(name):
    return f"<http://example.org/{name}>"


def screens(page):
    page.open()
    page.shows("rdfs · read-only", "#about")
    page.shows("No clashes", "#clashes")
    page.shows("4 asserted", "#counts")
    page.shows("inferred under rdfs", "#counts")
    page.shows("d.ttl 4 triples", "#files")
    page.shows(":Plant 1 instance", "#largest")

    page.press("nav a", "Query")
    page.enter(EDITOR, "SELECT ?x { ?x a :Plant }", *RUN)
    page.shows("1 solution")
    page.press("#download")
    saved = Path("result.csv")
    page.until(lambda: saved.exists() and saved.read_text().split() == ["x", "http://example.org/oak"])

    page.press("#result a")
    page.shows("<img src=x onerror=alert(1)>", "#result h2")
    page.shows("<javascript:alert(1)>", "table")
    assert not page.all("img, a[href^=javascript]")
    assert [len(page.all(f"tr.{kind}")) for kind in ("asserted", "inferred")] == [2, 2]
    page.press("a.why[href*=Plant]")
    page.shows("rdfs2", ".proof ul")
    page.driver.refresh()
    page.shows("asserted in d.ttl:6", ".proof ul ul")
    page.driver.back()
    page.shows("As subject")
    page.driver.back()
    page.shows("1 solution")
    page.shows("?x a :Plant", EDITOR)

    page.press("nav a", "Search")
    page.enter("#words", "[sheds]", Keys.ENTER)
    page.shows("3 groups")
    page.driver.refresh()
    page.shows("3 groups")

    page.press("nav a", "Classes")
    page.press("summary", ":Plant 1 instance")
    page.shows(":Tree 1 instance", "details ul")

    page.press("nav a", "Entailment")
    page.press("#run")
    page.shows("se2")
    page.enter("#conclusion >> .cm-content", "<http://example.org/oak> a <https://example.org/Tree> .", *RUN)
    page.driver.refresh()
    page.shows("A near miss does follow: :oak a :Tree")
    page.enter("#premise >> .cm-content", "<a", *RUN)
    page.shows("premise:1:")
    page.find("#premise >> .cm-lintRange-error, .cm-lintPoint-error")


def editor(page):
    page.open("query")
    assert page.find("#query >> span", "SELECT").value_of_css_property("font-weight") == "600"
    page.enter(EDITOR, "SELECT ?x { ?x rdf")
    page.find(OPTIONS, "rdfs:")
    page.type("s:subClassOf :cel")
    page.find(OPTIONS, ":C1").click()
    page.type(" FILTER (?x = :C2) }")
    page.press("#run")
    page.shows("1 solution ?x neuron :C2")

    page.enter(EDITOR, "SELECT * {\n  ?s ?p 'é' ; nope:x ?o }", *RUN)
    page.shows("query:2:")
    assert page.texts("#query >> .cm-lintRange-error") == ["nope:x"]
    page.driver.back()
    page.shows("1 solution")

    page.open("query", q="ASK { :n1 a :C1 }")
    page.shows("true")
    page.find("#infer").send_keys(Keys.SPACE)
    page.press("#run")
    page.driver.refresh()
    page.shows("false")
    assert not page.find("#infer").is_selected()

    page.open("query", q="CONSTRUCT WHERE { :C2 rdfs:label ?label }")
    page.shows('1 triple subject predicate object neuron :C2 rdfs:label "neuron"')
    page.open("query")
    with urlopen(page.find("a", "CodeMirror").get_property("href")) as licences:
        assert b"Permission is hereby granted" in licences.read()


def names(page):
    page.open()
    page.shows("Zelle :C1 1 instance", "#largest")
    page.enter("#words", "neu")
    page.until(lambda: page.texts("#suggestions li") == ["neuron :C2", ":Neuropil", "interneuron :C3"])
    page.find("#words").send_keys(Keys.DOWN, Keys.DOWN, Keys.UP, Keys.ENTER)
    page.shows("neuron", "h2")
    page.shows("rdfs:subClassOf partie de some (Zelle or not :Neuropil)", "tr")
    page.shows("rdfs:subClassOf inverse partie de min 2 {:n1}", "tr")
    page.shows(":size only xsd:integer[>= 5]", "tr")

    page.open("resource", term=iri("Loop"))
    page.shows("owl:equivalentClass not …", "tr")
    page.shows("Zelle and Zelle and …", "tr")

    page.open("search", q="neuron")
    page.shows('neuron :C2 rdfs:label "neuron"', ".group:first-child tr:first-child")
    assert page.texts("#named li") == ["neuron :C2", "interneuron :C3"]
    page.open("proof", s=iri("n1"), p="<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", o=iri("C1"))
    page.shows("neuron :C2 rdfs:subClassOf Zelle :C1", ".step")
    page.open("classes")
    page.shows("Zelle :C1 1 instance", "summary")


def lists(page):
    page.open("query", q="SELECT * { ?a a :Big . ?b a :Big . ?c a :Big . ?d a :Big }")
    page.shows("More than 10,000 solutions", "#result p")
    page.counts(1 + 100, "#result tr")
    page.press(".more")
    page.counts(1 + 200, "#result tr")

    joined = "STRAFTER(CONCAT(STR(?a), STR(?b)), 'item')"
    page.open("query", q=f"SELECT ({joined} AS ?pair) {{ ?a a :Big . ?b a :Big }} ORDER BY ?pair")
    page.find(".more")
    page.driver.execute_async_script(PAGE_ON, 10_100)
    page.shows("More than 20,000 solutions", "#result p")
    pairs = page.driver.execute_script("return [...document.querySelectorAll('td')].map((cell) => cell.textContent)")
    expected = sorted(f"{a}http://example.org/item{b}" for a in range(250) for b in range(250))
    assert [pair.strip('"') for pair in pairs] == expected[:10_100]

    page.open("resource", term=iri("Big"))
    page.counts(50, "#as-object tr")
    page.press("#as-object .more")
    page.counts(100, "#as-object tr")
    assert len(set(page.texts("#as-object tr"))) == 100

    page.open("search", q="[item]", limit=20)
    page.shows("The best 20 groups", "#result p")
    page.press("#result p a", "Search further")
    page.shows("The best 80 groups", "#result p")
    page.press(".more", "More groups")
    page.counts(30, ".group")

    page.open("classes")
    page.press("summary", ":Big 250 instances")
    page.counts(100, "details li")
    page.press("details .more")
    page.counts(200, "details li")
    page.press("details .more")
    page.counts(250, "details li")
    assert not page.all("details .more")[0].is_displayed()


def cancel(page):
    # The server has one place, so the next query is answered only if the cancelled one has stopped.
    endless = "?a a :Big . ?b a :Big . ?c a :Big . ?d a :Big . ?e a :Big"
    never = "CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e)) = ''"
    page.open("query", q=f"ASK {{ {endless} FILTER ({never}) }}")
    page.shows("Working")
    page.press("#cancel")
    page.shows("The query was cancelled")
    page.enter(EDITOR, "ASK {}")

    def is_answered():
        page.press("#run")
        page.until(lambda: "Working" not in page.texts("#result")[0])
        return page.texts("#result") == ["true"]

    page.until(is_answered)


def graphs(page):
    page.open()
    page.enter("#token", "wrong", Keys.ENTER)
    page.shows("needs its token", "#screen")
    page.enter("#token", "sesame", Keys.ENTER)
    page.shows("2 graphs, closed separately", "#counts")
    page.shows("Wood :g 4 triples", "#graphs")
    page.shows("No clashes", "#clashes")
    page.enter("#words", "oa")
    page.find("#suggestions li", ":oak").click()
    page.shows("rdf:type :Plant inferred: why? in Wood :g", "tr")
    page.shows("rdf:type :Stone asserted in :h", "tr")
    page.press("a.why[href*=Plant]")
    page.shows("In the graph Wood :g")
    page.press("nav a", "Classes")
    page.shows(":Plant 1 instance", "summary")

    clash = "INSERT DATA { GRAPH :g { :oak a :Stone } }"
    page.driver.get(f"http://{page.address}/#query?{urlencode({'q': clash, 'update': clash})}")
    page.shows("query:1:")
    page.press("nav a", "Data")
    page.shows("No clashes", "#clashes")

    body = urlencode({"update": clash}).encode()
    urlopen(Request(f"http://{page.address}/sparql", body, {"Authorization": "Bearer sesame"})).close()
    page.driver.refresh()
    page.shows("Wood :g 5 triples", "#graphs")
    page.shows("1 clash", "#clashes")
    page.press("#clashes a")
    page.shows("cax-dw", ".proof")
    page.shows("In the graph Wood :g")


def brick(page):
    page.open()
    page.shows("brick:Point", "#largest")
    page.enter("#words", "sensor")
    page.shows("brick:Sensor", "#suggestions li:first-child")
    page.find("#words").send_keys(Keys.ENTER)
    page.shows("brick:Sensor rdfs:label", ".group:first-child tr:first-child")
    page.press("#named a")
    page.press("#as-object .more")
    page.press("#as-subject a.why[href*=Entity]")
    page.shows("asserted in", ".proof")


TOURS = {tour.__name__: tour for tour in [screens, editor, names, lists, cancel, graphs, brick]}

if __name__ == "__main__":
    name, address = sys.argv[1:]
    with Browser(address, "de-CH,fr" if name == "names" else "en") as browser:
        TOURS[name](browser)
        assert (errors := browser.errors()) == [], errors
