#include "textflag.h"

// Both functions compute 2^(−d) as 2ⁿ·2^f, with n the integer nearest to −d and a
// series for 2^f. Subtracting d from a magic number rounds it, and leaves n plus
// the exponent's bias in the low bits, from where a shift turns it into 2ⁿ.
#define SINGLE_MAGIC $0x4B40007F
#define DOUBLE_MAGIC $0x43380000000003FF

#define SQUARE32(offset, sum) \
	VSUBPS      offset(SI), Y8, Y9; \
	VFMADD231PS Y9, Y9, sum

// EXP32 stores 2^(−d). It needs the series at R8, the limit in Y14 and the magic number in Y15.
#define EXP32(d, offset) \
	VMINPS      d, Y14, d;       \
	VSUBPS      d, Y15, Y9;      \
	VSUBPS      Y9, Y15, Y10;    \
	VSUBPS      d, Y10, d;       \
	VPSLLD      $23, Y9, Y9;     \
	VMOVUPS     224(R8), Y10;    \
	VFMADD213PS 192(R8), d, Y10; \
	VFMADD213PS 160(R8), d, Y10; \
	VFMADD213PS 128(R8), d, Y10; \
	VFMADD213PS 96(R8), d, Y10;  \
	VFMADD213PS 64(R8), d, Y10;  \
	VFMADD213PS 32(R8), d, Y10;  \
	VFMADD213PS (R8), d, Y10;    \
	VMULPS      Y9, Y10, Y10;    \
	VMOVUPS     Y10, offset(DI)

// func gaussRowAVX2(dst, points, x []float32, limit float32)
TEXT ·gaussRowAVX2(SB), NOSPLIT, $0-76
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         points_base+24(FP), SI
	MOVQ         x_base+48(FP), BX
	MOVQ         x_len+56(FP), DX
	LEAQ         ·singleSeries(SB), R8
	VBROADCASTSS limit+72(FP), Y14
	MOVL         SINGLE_MAGIC, AX
	VMOVD        AX, X15
	VBROADCASTSS X15, Y15

block:
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	XORQ   AX, AX

coordinate:
	VBROADCASTSS (BX)(AX*4), Y8
	SQUARE32(0, Y0)
	SQUARE32(32, Y1)
	SQUARE32(64, Y2)
	SQUARE32(96, Y3)
	ADDQ         $128, SI
	INCQ         AX
	CMPQ         AX, DX
	JLT          coordinate

	EXP32(Y0, 0)
	EXP32(Y1, 32)
	EXP32(Y2, 64)
	EXP32(Y3, 96)
	ADDQ $128, DI
	SUBQ $32, CX
	JGT  block
	VZEROUPPER
	RET

#define SQUARE64(offset, sum) \
	VSUBPD      offset(SI), Y8, Y9; \
	VFMADD231PD Y9, Y9, sum

// REDUCE64 turns a squared distance d into f, and puts weight·2ⁿ on the stack. It
// needs the scale in Y13, the limit in Y14 and the magic number in Y15.
#define REDUCE64(d, offset) \
	VMULPD  Y13, d, d;          \
	VMINPD  d, Y14, d;          \
	VSUBPD  d, Y15, Y8;         \
	VSUBPD  Y8, Y15, Y9;        \
	VSUBPD  d, Y9, d;           \
	VPSLLQ  $52, Y8, Y8;        \
	VMULPD  offset(DI), Y8, Y8; \
	VMOVUPD Y8, offset(R9)

#define TERM64(offset, a, b, c, d) \
	VFMADD213PD offset(R8), a, Y8;  \
	VFMADD213PD offset(R8), b, Y9;  \
	VFMADD213PD offset(R8), c, Y10; \
	VFMADD213PD offset(R8), d, Y11

// SERIES64 adds 2^f times the factor on the stack to Y12, for four vectors of f.
#define SERIES64(offset, a, b, c, d) \
	VMOVUPD     384(R8), Y8;            \
	VMOVAPD     Y8, Y9;                 \
	VMOVAPD     Y8, Y10;                \
	VMOVAPD     Y8, Y11;                \
	TERM64(352, a, b, c, d);            \
	TERM64(320, a, b, c, d);            \
	TERM64(288, a, b, c, d);            \
	TERM64(256, a, b, c, d);            \
	TERM64(224, a, b, c, d);            \
	TERM64(192, a, b, c, d);            \
	TERM64(160, a, b, c, d);            \
	TERM64(128, a, b, c, d);            \
	TERM64(96, a, b, c, d);             \
	TERM64(64, a, b, c, d);             \
	TERM64(32, a, b, c, d);             \
	TERM64(0, a, b, c, d);              \
	VFMADD231PD offset(R9), Y8, Y12;    \
	VFMADD231PD offset+32(R9), Y9, Y12; \
	VFMADD231PD offset+64(R9), Y10, Y12; \
	VFMADD231PD offset+96(R9), Y11, Y12

// func gaussSumAVX2(weights, points, x []float64, scale, limit float64) float64
TEXT ·gaussSumAVX2(SB), NOSPLIT, $288-96
	MOVQ         weights_base+0(FP), DI
	MOVQ         weights_len+8(FP), CX
	MOVQ         points_base+24(FP), SI
	MOVQ         x_base+48(FP), BX
	MOVQ         x_len+56(FP), DX
	LEAQ         ·doubleSeries(SB), R8
	LEAQ         31(SP), R9
	ANDQ         $-32, R9
	VBROADCASTSD scale+72(FP), Y13
	VBROADCASTSD limit+80(FP), Y14
	MOVQ         DOUBLE_MAGIC, AX
	VMOVQ        AX, X15
	VBROADCASTSD X15, Y15
	VXORPD       Y12, Y12, Y12

block:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	XORQ   AX, AX

coordinate:
	VBROADCASTSD (BX)(AX*8), Y8
	SQUARE64(0, Y0)
	SQUARE64(32, Y1)
	SQUARE64(64, Y2)
	SQUARE64(96, Y3)
	SQUARE64(128, Y4)
	SQUARE64(160, Y5)
	SQUARE64(192, Y6)
	SQUARE64(224, Y7)
	ADDQ         $256, SI
	INCQ         AX
	CMPQ         AX, DX
	JLT          coordinate

	REDUCE64(Y0, 0)
	REDUCE64(Y1, 32)
	REDUCE64(Y2, 64)
	REDUCE64(Y3, 96)
	REDUCE64(Y4, 128)
	REDUCE64(Y5, 160)
	REDUCE64(Y6, 192)
	REDUCE64(Y7, 224)
	SERIES64(0, Y0, Y1, Y2, Y3)
	SERIES64(128, Y4, Y5, Y6, Y7)
	ADDQ $256, DI
	SUBQ $32, CX
	JGT  block

	VEXTRACTF128 $1, Y12, X0
	VADDPD       X12, X0, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, ret+88(FP)
	VZEROUPPER
	RET
