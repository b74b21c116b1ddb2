#include "go_asm.h"
#include "textflag.h"

#define LOAD_OUTPUTS \
	MOVQ Ranking_levels(DI), R10; \
	MOVQ Ranking_counts(DI), R11; \
	MOVQ Ranking_values(DI), R12

// PUT stores the sample at SI, with the level in AX, at the place in DX.
#define PUT \
	MOVL AX, (R10)(DX*4);      \
	MOVL Sample_Count(SI), AX; \
	MOVL AX, (R11)(DX*4);      \
	MOVL Sample_Value(SI), AX; \
	MOVL AX, (R12)(DX*4)

// func sortByCountingAVX2(r *Ranking, samples []Sample, column []Rank)
TEXT ·sortByCountingAVX2(SB), NOSPLIT, $0-56
	MOVQ r+0(FP), DI
	MOVQ samples_base+8(FP), SI
	MOVQ samples_len+16(FP), CX
	MOVQ column_base+32(FP), BX
	MOVQ Ranking_positions(DI), R8
	MOVQ Ranking_places(DI), R9
	XORQ R13, R13

gather:
	MOVL Sample_Row(SI), AX
	MOVL Rank_Position(BX)(AX*8), AX
	MOVL AX, (R8)(R13*4)
	ADDQ $Sample__size, SI
	INCQ R13
	CMPQ R13, CX
	JLT  gather
	XORQ R13, R13

sixteen:
	VMOVDQU (R8)(R13*4), Y0
	VMOVDQU 32(R8)(R13*4), Y1
	VPXOR   Y2, Y2, Y2
	VPXOR   Y3, Y3, Y3
	MOVQ    CX, AX

compare:
	VPBROADCASTD -4(R8)(AX*4), Y4
	VPCMPGTD     Y4, Y0, Y5
	VPCMPGTD     Y4, Y1, Y6
	VPSUBD       Y5, Y2, Y2
	VPSUBD       Y6, Y3, Y3
	DECQ         AX
	JNZ          compare

	VMOVDQU Y2, (R9)(R13*4)
	VMOVDQU Y3, 32(R9)(R13*4)
	ADDQ    $16, R13
	CMPQ    R13, CX
	JLT     sixteen

	MOVQ samples_base+8(FP), SI
	LOAD_OUTPUTS

scatter:
	MOVL (R9), DX
	MOVL Sample_Row(SI), AX
	MOVL Rank_Level(BX)(AX*8), AX
	PUT
	ADDQ $4, R9
	ADDQ $Sample__size, SI
	DECQ CX
	JNZ  scatter
	VZEROUPPER
	RET

// func sortByMarksBMI2(r *Ranking, samples []Sample, column []Rank)
TEXT ·sortByMarksBMI2(SB), NOSPLIT, $0-56
	MOVQ r+0(FP), DI
	MOVQ samples_base+8(FP), SI
	MOVQ samples_len+16(FP), CX
	MOVQ column_base+32(FP), BX
	MOVQ Ranking_marks(DI), R8
	MOVQ Ranking_before(DI), R9

	// Here the lowest position is a word's highest bit, so that a shift to the right
	// by the position's complement leaves the marks up to and including its own.
	MOVQ $0x8000000000000000, R13

mark:
	MOVL  Sample_Row(SI), AX
	MOVL  Rank_Position(BX)(AX*8), AX
	SHRXQ AX, R13, DX
	SHRL  $6, AX
	ORQ   DX, (R8)(AX*8)
	ADDQ  $Sample__size, SI
	DECQ  CX
	JNZ   mark

	MOVQ Ranking_marks+8(DI), R13
	MOVL $-1, DX

count:
	MOVL    DX, (R9)(CX*4)
	POPCNTQ (R8)(CX*8), AX
	ADDL    AX, DX
	INCQ    CX
	CMPQ    CX, R13
	JLT     count

	MOVQ samples_base+8(FP), SI
	MOVQ samples_len+16(FP), CX
	LOAD_OUTPUTS

scatter:
	MOVL    Sample_Row(SI), AX
	MOVL    Rank_Position(BX)(AX*8), DX
	MOVL    Rank_Level(BX)(AX*8), AX
	MOVL    DX, DI
	SHRL    $6, DI
	NOTL    DX
	SHRXQ   DX, (R8)(DI*8), DX
	POPCNTQ DX, DX
	ADDL    (R9)(DI*4), DX
	PUT
	ADDQ    $Sample__size, SI
	DECQ    CX
	JNZ     scatter

wipe:
	MOVQ CX, -8(R8)(R13*8)
	DECQ R13
	JNZ  wipe
	RET
