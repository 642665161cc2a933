PROGRAM P;
BEGIN
  PORT1 := ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) )
           ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) )
END.
(* expect E204 at line 3: RECOVERY ATTEMPTED AT SYMBOL : ) *)
(* expect E135 at line 3: PARSE TERMINATED *)
