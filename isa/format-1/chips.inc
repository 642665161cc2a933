format 1
table chips

# The names that a chip table of format 1 takes for granted.

port      BUS    on BUS
port      PORT1  on P1
port      PORT2  on P2
expander  PORT4  on P4
expander  PORT5  on P5
expander  PORT6  on P6
expander  PORT7  on P7

timer   TIMER
timer   COUNTER  is TIMER
signal  TIMER_FLAG
signal  INT  on INT
signal  T0   on T0
signal  T1   on T1

flag  FLAG0
flag  FLAG1
flag  F0  is FLAG0
flag  F1  is FLAG1

handler  TIMER_INT   on timer
handler  COUNT_INT   on timer  is TIMER_INT
handler  EXTERN_INT  on external
switch   CLOCK_OUT
bank     REG_BANK0
bank     REG_BANK1
