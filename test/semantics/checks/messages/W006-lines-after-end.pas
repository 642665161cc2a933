PROGRAM P;
BEGIN END. (* a comment may follow *)
PORT1 := 1; (* expect W006: LINES FOLLOWING END OF PROGRAM IGNORED *)
