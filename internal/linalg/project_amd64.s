#include "textflag.h"

// CENTRED leaves four rows, less the centre at DX, in Y8 to Y11.
#define CENTRED(MOVE, SUB, centre, a, b, c, d) \
	MOVE (DX)(AX*8), centre; \
	MOVE (R8)(AX*8), a;      \
	MOVE (R9)(AX*8), b;      \
	MOVE (R10)(AX*8), c;     \
	MOVE (R11)(AX*8), d;     \
	SUB  centre, a, a;       \
	SUB  centre, b, b;       \
	SUB  centre, c, c;       \
	SUB  centre, d, d

// A scalar load clears the other lanes, so single elements share the vectors' arithmetic.
#define CENTRED_VECTORS CENTRED(VMOVUPD, VSUBPD, Y12, Y8, Y9, Y10, Y11)
#define CENTRED_SINGLES CENTRED(VMOVSD, VSUBSD, X12, X8, X9, X10, X11)

// ADD_TO_SCORES adds the centred rows times the part of v in Y13 to the sums in Y0 to Y3.
#define ADD_TO_SCORES \
	VFMADD231PD Y13, Y8, Y0;  \
	VFMADD231PD Y13, Y9, Y1;  \
	VFMADD231PD Y13, Y10, Y2; \
	VFMADD231PD Y13, Y11, Y3

// ADD_TO_DST adds the centred rows times their scores in Y0 to Y3 to the part of dst in Y13.
#define ADD_TO_DST \
	VFMADD231PD Y0, Y8, Y13;  \
	VFMADD231PD Y1, Y9, Y13;  \
	VFMADD231PD Y2, Y10, Y13; \
	VFMADD231PD Y3, Y11, Y13

// func projectAVX2(dst, scores, a []float64, stride int, centre, v []float64)
TEXT ·projectAVX2(SB), NOSPLIT, $0-128
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+48(FP), R8
	MOVQ stride+72(FP), AX
	LEAQ (R8)(AX*8), R9
	LEAQ (R9)(AX*8), R10
	LEAQ (R10)(AX*8), R11
	MOVQ centre_base+80(FP), DX
	MOVQ v_base+104(FP), SI
	MOVQ CX, BX
	ANDQ $-4, BX
	XORQ AX, AX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	PCALIGN $32

scoreVectors:
	CMPQ    AX, BX
	JGE     scoreSingles
	CENTRED_VECTORS
	VMOVUPD (SI)(AX*8), Y13
	ADD_TO_SCORES
	ADDQ    $4, AX
	JMP     scoreVectors

scoreSingles:
	CMPQ   AX, CX
	JGE    totals
	CENTRED_SINGLES
	VMOVSD (SI)(AX*8), X13
	ADD_TO_SCORES
	INCQ   AX
	JMP    scoreSingles

totals:
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x21, Y2, Y0, Y4
	VBLENDPD   $12, Y2, Y0, Y5
	VADDPD     Y5, Y4, Y4
	MOVQ       scores_base+24(FP), SI
	VMOVUPD    Y4, (SI)
	VPERMPD    $0x00, Y4, Y0
	VPERMPD    $0x55, Y4, Y1
	VPERMPD    $0xaa, Y4, Y2
	VPERMPD    $0xff, Y4, Y3
	XORQ       AX, AX
	PCALIGN    $32

addVectors:
	CMPQ    AX, BX
	JGE     addSingles
	CENTRED_VECTORS
	VMOVUPD (DI)(AX*8), Y13
	ADD_TO_DST
	VMOVUPD Y13, (DI)(AX*8)
	ADDQ    $4, AX
	JMP     addVectors

addSingles:
	CMPQ   AX, CX
	JGE    done
	CENTRED_SINGLES
	VMOVSD (DI)(AX*8), X13
	ADD_TO_DST
	VMOVSD X13, (DI)(AX*8)
	INCQ   AX
	JMP    addSingles

done:
	VZEROUPPER
	RET
