PROGRAM P;
BEGIN
  PORT1 := 1 ] ] ]; BUS := 1; BUS := 2; (* expect E205: RECOVERY FAILED, CONTINUE SCAN AT : ; *)
  PORT1 := 1 ] ] ]; BUS := 1; BUS := 2; (* expect E205: RECOVERY FAILED, CONTINUE SCAN AT : ; *)
  PORT1 := 1 ] ] ]; BUS := 1; BUS := 2; (* expect E205: RECOVERY FAILED, CONTINUE SCAN AT : ; *)
  PORT1 := 1 ] ] ]; BUS := 1; BUS := 2; (* expect E203: RECOVER FAILURE LIMIT EXCEEDED *)
  PORT1 = 1
END.
