//! The examples of the README and the docs. In a `console` block, each line after `$ ` is run, and must
//! print what follows it.

use crate::support::{Folder, in_crate, quoted};

#[cfg(unix)]
#[test]
fn each_example_prints_what_the_docs_say() {
    let pages = std::fs::read_dir(in_crate("../../docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([in_crate("../../README.md")])
    {
        let (folder, text) = (Folder::new(), std::fs::read_to_string(&page).unwrap());
        folder
            .shell(&format!(
                "mkdir docs; cp -r {} docs/",
                quoted(&in_crate("../../docs/examples"))
            ))
            .exits(0);
        let blocks = text
            .split("```console")
            .skip(1)
            .map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let ran = folder.shell(&command.replace("cargo run --", "hence"));
            assert!([0, 1, 3].contains(&ran.code), "{command}: {}", ran.err);
            assert_eq!(
                ran.out.trim_end(),
                expected.trim_end(),
                "{command} in {page:?}"
            );
            count += 1;
        }
    }
    assert!(count >= 12, "only {count} examples");
}

#[test]
fn each_command_has_an_example_a_section_of_the_man_page_and_completions() {
    let folder = Folder::new();
    let [man, completions] = ["man", "completions bash"].map(|args| folder.run(args).exits(0).out);
    let manual = std::fs::read_to_string(in_crate("../../docs/commands.md")).unwrap();
    for command in [
        "check",
        "consistent",
        "closure",
        "classify",
        "explain",
        "follow",
        "query",
        "search",
        "serve",
        "test",
    ] {
        let help = folder.run(&format!("{command} --help")).exits(0).out;
        assert!(help.contains(&format!("Example:\n  hence {command} ")));
        assert!(
            man.contains(&format!("HENCE {}", command.to_uppercase()))
                && completions.contains(command)
        );
        for flag in help
            .lines()
            .filter(|line| line.len() - line.trim_start().len() < 7)
            .filter_map(|line| line.split(' ').find(|word| word.starts_with("--")))
        {
            assert!(
                manual.contains(flag) || flag == "--help",
                "docs/commands.md lacks {flag}"
            );
        }
    }
}
