format 1
table machine

# What a machine table of format 1 takes for granted.

constant pageBytes = 256
operand page is last & ~255 | field
operand bank is field banked
