# Bash completion for lowlink. The program knows its own words; where it offers none, paths follow.
_lowlink() {
  local words=("${COMP_WORDS[@]:1:COMP_CWORD}")
  mapfile -t COMPREPLY < <("${COMP_WORDS[0]}" describe completions "${words[@]/#/:}" 2>/dev/null)
}
complete -o default -F _lowlink lowlink
