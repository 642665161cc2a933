(* expect E139 at line 3: RUNAWAY NESTED COMMENT *)
PROGRAM P;
VAR X[2] : INTEGER; (* this is not closed
    Y[3] : INTEGER; (* so Y is lost *)
BEGIN
  X := Y
END.
