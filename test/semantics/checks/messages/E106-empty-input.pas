(* expect E106: EMPTY INPUT FILE *)
