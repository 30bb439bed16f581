#compdef lowlink
# The program knows its own words; where it offers none, paths follow.
local -a offers
offers=(${(f)"$(${words[1]} describe completions "${(@)words[2,CURRENT]/#/:}" 2>/dev/null)"})
if (( $#offers )); then compadd -a offers; else _files; fi
