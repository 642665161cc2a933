# Every rule of the format 1 tables still holds. That takes too long for `npm test`.
pas48 isa verify --quick "$(dirname "$0")/../formats/1/tables" >verdicts
grep -q ' 0 not tried, 0 wrong$' verdicts
