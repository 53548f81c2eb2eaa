//! `completions` and `man`, both from the definition of the command line.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::Cli;
use crate::console;
use crate::exit::Exit;

pub(super) fn completions(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hence", &mut script);
    console::print(&String::from_utf8(script)?)?;
    Ok(Exit::Yes)
}

/// One page, with a section for each command.
pub(super) fn man() -> Result<Exit> {
    let mut command = Cli::command().disable_help_subcommand(true);
    let mut page = Vec::new();
    command.build();
    let main = clap_mangen::Man::new(command.clone());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_extra_section(&mut page)?;
    let mut text = String::from_utf8(page)?.replace(".SH EXTRA", ".SH \"EXIT STATUS\"");
    for subcommand in command.get_subcommands() {
        let man = clap_mangen::Man::new(subcommand.clone());
        let mut section = Vec::new();
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        man.render_extra_section(&mut section)?;
        let title = format!(".SH \"HENCE {}\"", subcommand.get_name().to_uppercase());
        text += &String::from_utf8(section)?
            .replace(".SH EXTRA", ".PP")
            .replace(".SH", ".SS")
            .replace(".SS DESCRIPTION", &title);
    }
    console::print(&text)?;
    Ok(Exit::Yes)
}
