// The numbers 0 to 7, one a lane.
DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

// FILL copies 32 bits into each lane of y, whose lower half is x. It overwrites AX.
#define FILL(value, x, y) \
	MOVL         value, AX; \
	VMOVD        AX, x;     \
	VPBROADCASTD x, y

// SPREAD folds the eight lanes of v with an operation, into each lane. It overwrites Y7.
#define SPREAD(operation, v) \
	VPERM2F128 $1, v, v, Y7; \
	operation  Y7, v, v;     \
	VPSHUFD    $0x4E, v, Y7; \
	operation  Y7, v, v;     \
	VPSHUFD    $0xB1, v, Y7; \
	operation  Y7, v, v
