/** Completion scripts, derived from the commands' own definitions. */
import type { Command, Option } from "commander";
import { printLines } from "./terminal.js";

export async function completion(shell: "bash" | "zsh", program: Command): Promise<number> {
  await printLines(shell === "bash" ? bashScript(program) : zshScript(program));
  return 0;
}

function optionsOf(command: Command): Option[] {
  return command.createHelp().visibleOptions(command);
}

function spellingsOf({ short, long }: Option): string[] {
  return [short, long].filter((flag) => flag !== undefined);
}

function takesFile({ flags }: Option): boolean {
  return /<(file|folder)>/.test(flags);
}

function bashScript(program: Command): string[] {
  const offer = (words: readonly string[]): string => `COMPREPLY=($(compgen -W "${words.join(" ")}" -- "$word"))`;
  const casesOf = (command: Command): string[] => {
    const name = command.name();
    const values = optionsOf(command).filter((option) => option.required && !takesFile(option));
    const choices = command.registeredArguments[0]?.argChoices;
    return [
      ...values.map(
        (option) =>
          `    ${spellingsOf(option)
            .map((flag) => `${name}:${flag}:*`)
            .join("|")}) ${option.argChoices ? offer(option.argChoices) : ":"} ;;`,
      ),
      `    ${name}:*:-*) ${offer(optionsOf(command).flatMap(spellingsOf))} ;;`,
      ...(choices ? [`    ${name}:*) ${offer(choices)} ;;`] : []),
    ];
  };
  return [
    "_fortable() {",
    '  local word="${COMP_WORDS[COMP_CWORD]}"',
    "  COMPREPLY=()",
    "  if ((COMP_CWORD == 1)); then",
    `    ${offer([...program.commands.map((command) => command.name()), ...optionsOf(program).flatMap(spellingsOf)])}`,
    "    return",
    "  fi",
    '  case "${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD-1]}:$word" in',
    ...program.commands.flatMap(casesOf),
    "  esac",
    "}",
    "complete -o default -F _fortable fortable",
  ];
}

function zshScript(program: Command): string[] {
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const actionOf = (choices: readonly string[] | undefined, isFile: boolean): string =>
    choices ? `(${choices.join(" ")})` : isFile ? "_files" : " ";
  const specsOf = (command: Command): string[] => [
    ...optionsOf(command).flatMap((option) => {
      const value = option.required ? `:value:${actionOf(option.argChoices, takesFile(option))}` : "";
      return spellingsOf(option).map((flag) => `${flag}[${option.description.replace(/[[\]:]/g, "\\$&")}]${value}`);
    }),
    `*:input:${actionOf(command.registeredArguments[0]?.argChoices, true)}`,
  ];
  return [
    "#compdef fortable",
    "_fortable() {",
    "  if ((CURRENT == 2)); then",
    `    local -a subcommands=(${program.commands.map((command) => quoted(`${command.name()}:${command.description()}`)).join(" ")})`,
    "    _describe command subcommands",
    "    return",
    "  fi",
    "  shift words",
    "  ((CURRENT--))",
    "  case $words[1] in",
    ...program.commands.map(
      (command) => `    ${command.name()}) _arguments ${specsOf(command).map(quoted).join(" ")} ;;`,
    ),
    "  esac",
    "}",
    'if [[ $funcstack[1] == _fortable ]]; then _fortable "$@"; else compdef _fortable fortable; fi',
  ];
}
