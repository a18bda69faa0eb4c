#compdef qxsort

_arguments -s -S \
    {-n,--numeric-sort}'[order by the number at the start, exactly]' \
    {-r,--reverse}'[reverse the order]' \
    {-u,--unique}'[keep only the first of equal lines]' \
    {-s,--stable}'[keep lines with equal keys in their order]' \
    {-o+,--output=}'[write to FILE, which may be an input]:file:_files' \
    {-t+,--field-separator=}'[fields end at SEP, not at blanks]:sep: ' \
    '*'--key='[order by this part of the line]:keydef: ' \
    '*'-k+'[--key or --sample, whichever ARG means]:arg: ' \
    {-g,--general-numeric-sort}'[floating-point numbers]' \
    {-h,--human-numeric-sort}'[sizes]' \
    {-N,--loose-numbers}'[numbers as people write them]' \
    {-M,--month-sort}'[month names, JAN to DEC]' \
    {-V,--version-sort}'[text with numbers in it]' \
    {-R,--random-sort}'[shuffle, keeping equal keys together]' \
    --random-source='[seed -R from FILE]:file:_files' \
    --sort='[choose the order by name]:word:(date duration general-numeric hex human-numeric ip length list month number numeric random semver size version)' \
    {-b,--ignore-leading-blanks}'[skip blanks at its start]' \
    {-d,--dictionary-order}'[only letters, digits and blanks]' \
    {-f,--ignore-case}'[lower case counts as upper case]' \
    {-i,--ignore-nonprinting}'[only printable characters]' \
    --compare-program='[ask this program about each comparison]:prog:_command_names -e' \
    --csv'[read CSV records, and find their separator]' \
    --aligned'[read columns that stand below their names]' \
    --json'[read JSON Lines, with paths as keys]' \
    --records='[sort records of several lines]:rule:(4 paragraphs)' \
    --comments=-'[keep leading comment lines on top]::prefix: ' \
    --footer=-'[keep the last line, or N lines, below]::n: ' \
    '*--date-format=[read dates by this format]:format: ' \
    --list='[the values of the order list]:values: ' \
    --list-from='[take the values of the order list from FILE]:file:_files' \
    --date-order='[how 3/4/05 is read]:order:(dmy mdy ymd)' \
    --header=-'[keep the first line, or N lines, on top]::n: ' \
    --decimal-comma'[numbers and sizes are written 1.234,5]' \
    --decimal-point'[numbers and sizes are written 1,234.5]' \
    --encoding='[decode input from NAME; raw leaves all bytes alone]:name:(raw UTF-16LE UTF-16BE CP1252 ISO-8859-1)' \
    {-z,--zero-terminated}'[lines end with NUL, not newline]' \
    --files0-from='[read NUL-terminated input names from FILE]:file:_files' \
    --from='[only the lines that do not sort before LINE]:line: ' \
    --before='[only the lines that sort before LINE]:line: ' \
    --top='[only the first N lines, in little memory]:n: ' \
    --tally=-'[each distinct line or key once, with its count]::order:(most)' \
    '*'--quantiles='[only the lines at these ranks, such as 0.5,99%]:list: ' \
    '*'--per='[apply --top and --quantiles to each group of this key]:keydef: ' \
    --piece='[read only the Kth of N pieces of each file]:K/N: ' \
    --drop-header'[leave out what would stay on top]' \
    --manifest='[verify, and write the totals of the input to this file]:file:_files' \
    --index='[list in the manifest the line at every Nth byte]:n: ' \
    --verify'[check the order and the lines of the result]' \
    {-m,--merge}'[merge files that are sorted already]' \
    --check=-'[only check the order]::word:(diagnose-first quiet silent)' \
    -c'[name the first line out of order]' \
    -C'[answer by exit status alone]' \
    {-S+,--buffer-size=}'[use at most SIZE of memory]:size: ' \
    '*'{-T+,--temporary-directory=}'[spill to DIR, not TMPDIR]:dir:_files -/' \
    --parallel='[use N threads]:n: ' \
    --batch-size='[merge at most N files or runs at once]:n: ' \
    --compress-program='[compress spilled runs with this program]:prog:_command_names -e' \
    {-X+,--method=}'[the method X]:x:(merge merge-bu heap heap-bits)' \
    --sample='[pivot sample size: odd, or sqrt]:k:(sqrt 1 3 5 21)' \
    --alpha='[buffer of X as a share of what it sorts]:a: ' \
    --skew='[the sample quantile taken as pivot]:q: ' \
    --base='[base case of Mergesort]:base:(none insertion mergeinsertion)' \
    --seed='[seed for pivot sampling]:n: ' \
    --count=-'[report comparisons on standard error]::json:(json)' \
    --predict='[print the predicted comparisons for N lines]:n: ' \
    --debug'[underline what each key reads]' \
    --progress'[show progress on standard error]' \
    --quiet'[give no warnings]' \
    --help'[print this help]' \
    --version'[print the version]' \
    '*:file:_files'
