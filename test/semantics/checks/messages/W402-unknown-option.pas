(*$Z+*) (* expect W402: UNKNOWN OR OUT OF RANGE OPTION Z+ *)
(*$A-,D5 and a remark*) (* expect W402: UNKNOWN OR OUT OF RANGE OPTION D5 *)
(*$A-, X-*) (* expect W402: UNKNOWN OR OUT OF RANGE OPTION , *)
PROGRAM P;
BEGIN END.
