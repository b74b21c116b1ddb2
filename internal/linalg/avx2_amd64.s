#include "textflag.h"

// Vectors hold four numbers. The last, incomplete one is read through a mask,
// so that nothing beyond a slice is touched.
DATA masks<>+0(SB)/8, $-1
DATA masks<>+8(SB)/8, $-1
DATA masks<>+16(SB)/8, $-1
GLOBL masks<>(SB), RODATA|NOPTR, $56

// MASK sets the first count (1 to 3) lanes of mask. It overwrites count and R13.
#define MASK(count, mask) \
	LEAQ    masks<>+24(SB), R13; \
	NEGQ    count;               \
	VMOVDQU (R13)(count*8), mask

// SPLIT starts a loop over CX elements: AX is the index, BX the number of
// elements in whole vectors, and CX the number of those left over.
#define SPLIT \
	XORQ AX, AX;  \
	MOVQ CX, BX;  \
	ANDQ $-4, BX; \
	ANDQ $3, CX

// func dotAVX2(a, b []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	SPLIT
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	MOVQ   BX, DX
	ANDQ   $-16, DX
	JZ     vectors

sixteen:
	VMOVUPD     (SI)(AX*8), Y4
	VMOVUPD     32(SI)(AX*8), Y5
	VMOVUPD     64(SI)(AX*8), Y6
	VMOVUPD     96(SI)(AX*8), Y7
	VFMADD231PD (DI)(AX*8), Y4, Y0
	VFMADD231PD 32(DI)(AX*8), Y5, Y1
	VFMADD231PD 64(DI)(AX*8), Y6, Y2
	VFMADD231PD 96(DI)(AX*8), Y7, Y3
	ADDQ        $16, AX
	CMPQ        AX, DX
	JLT         sixteen

vectors:
	CMPQ        AX, BX
	JGE         rest
	VMOVUPD     (SI)(AX*8), Y4
	VFMADD231PD (DI)(AX*8), Y4, Y0
	ADDQ        $4, AX
	JMP         vectors

rest:
	TESTQ       CX, CX
	JZ          sum
	MASK(CX, Y6)
	VMASKMOVPD  (SI)(AX*8), Y6, Y4
	VMASKMOVPD  (DI)(AX*8), Y6, Y5
	VFMADD231PD Y5, Y4, Y1

sum:
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VUNPCKHPD    X0, X0, X1
	VADDSD       X1, X0, X0
	VMOVSD       X0, ret+48(FP)
	VZEROUPPER
	RET

// ELEMENTWISE is the body of a function that combines CX elements at SI and DX
// into DI. Masked stores are slow on some processors, so the last ones go singly.
#define ELEMENTWISE(VECTOR, SCALAR) \
	SPLIT;                  \
	ADDQ    BX, CX;         \
	TESTQ   BX, BX;         \
	JZ      rest;           \
	PCALIGN $32;            \
vectors:                    \
	VMOVUPD (SI)(AX*8), Y0; \
	VECTOR;                 \
	VMOVUPD Y0, (DI)(AX*8); \
	ADDQ    $4, AX;         \
	CMPQ    AX, BX;         \
	JLT     vectors;        \
rest:                       \
	CMPQ    AX, CX;         \
	JGE     done;           \
	VMOVSD  (SI)(AX*8), X0; \
	SCALAR;                 \
	VMOVSD  X0, (DI)(AX*8); \
	INCQ    AX;             \
	JMP     rest;           \
done:                       \
	VZEROUPPER;             \
	RET

#define FMA_VECTOR VFMADD231PD (DX)(AX*8), Y1, Y0
#define FMA_SCALAR VFMADD231SD (DX)(AX*8), X1, X0
#define SUB_VECTOR VSUBPD (DX)(AX*8), Y0, Y0
#define SUB_SCALAR VSUBSD (DX)(AX*8), X0, X0
#define MUL_VECTOR VMULPD (DX)(AX*8), Y0, Y0
#define MUL_SCALAR VMULSD (DX)(AX*8), X0, X0

// func addScaledAVX2(dst []float64, scale float64, v []float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSD scale+24(FP), Y1
	MOVQ         v_base+32(FP), DX
	MOVQ         DI, SI
	ELEMENTWISE(FMA_VECTOR, FMA_SCALAR)

// func subtractAVX2(dst, a, b []float64)
TEXT ·subtractAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), DX
	ELEMENTWISE(SUB_VECTOR, SUB_SCALAR)

// func multiplyAVX2(dst, a, b []float64)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), DX
	ELEMENTWISE(MUL_VECTOR, MUL_SCALAR)

// The tile keeps twelve sums in Y0 to Y11, and a vector of each row of a in Y12 to Y14.
// COLUMN adds their products with the vector of b in Y15.
#define COLUMN(sum0, sum1, sum2) \
	VFMADD231PD Y15, Y12, sum0; \
	VFMADD231PD Y15, Y13, sum1; \
	VFMADD231PD Y15, Y14, sum2

// LAST_COLUMN does the same for the incomplete vector at b, under the mask at R13 and CX.
#define LAST_COLUMN(b, sum0, sum1, sum2) \
	VMOVDQU    (R13)(CX*8), Y15;    \
	VMASKMOVPD (b)(AX*8), Y15, Y15; \
	COLUMN(sum0, sum1, sum2)

// ADD_ROW adds Y15 times the totals of four sums to the row of c at DI.
#define ADD_ROW(sum0, sum1, sum2, sum3) \
	VHADDPD     sum1, sum0, sum0;       \
	VHADDPD     sum3, sum2, sum2;       \
	VPERM2F128  $0x21, sum2, sum0, Y12; \
	VBLENDPD    $12, sum2, sum0, Y13;   \
	VADDPD      Y13, Y12, Y12;          \
	VFMADD213PD (DI), Y15, Y12;         \
	VMOVUPD     Y12, (DI)

// func tileAVX2(c []float64, cStride int, scale float64, a []float64, aStride int, b []float64, bStride, n int)
TEXT ·tileAVX2(SB), NOSPLIT, $0-112
	MOVQ a_base+40(FP), SI
	MOVQ aStride+64(FP), AX
	LEAQ (SI)(AX*8), DI
	LEAQ (DI)(AX*8), DX
	MOVQ b_base+72(FP), R8
	MOVQ bStride+96(FP), AX
	LEAQ (R8)(AX*8), R9
	LEAQ (R9)(AX*8), R10
	LEAQ (R10)(AX*8), R11
	MOVQ n+104(FP), CX
	SPLIT
	VZEROALL
	TESTQ BX, BX
	JZ    rest
	PCALIGN $32

vectors:
	VMOVUPD (SI)(AX*8), Y12
	VMOVUPD (DI)(AX*8), Y13
	VMOVUPD (DX)(AX*8), Y14
	VMOVUPD (R8)(AX*8), Y15
	COLUMN(Y0, Y4, Y8)
	VMOVUPD (R9)(AX*8), Y15
	COLUMN(Y1, Y5, Y9)
	VMOVUPD (R10)(AX*8), Y15
	COLUMN(Y2, Y6, Y10)
	VMOVUPD (R11)(AX*8), Y15
	COLUMN(Y3, Y7, Y11)
	ADDQ    $4, AX
	CMPQ    AX, BX
	JLT     vectors

rest:
	TESTQ      CX, CX
	JZ         store
	MASK(CX, Y15)
	VMASKMOVPD (SI)(AX*8), Y15, Y12
	VMASKMOVPD (DI)(AX*8), Y15, Y13
	VMASKMOVPD (DX)(AX*8), Y15, Y14
	LAST_COLUMN(R8, Y0, Y4, Y8)
	LAST_COLUMN(R9, Y1, Y5, Y9)
	LAST_COLUMN(R10, Y2, Y6, Y10)
	LAST_COLUMN(R11, Y3, Y7, Y11)

store:
	MOVQ         c_base+0(FP), DI
	MOVQ         cStride+24(FP), AX
	VBROADCASTSD scale+32(FP), Y15
	ADD_ROW(Y0, Y1, Y2, Y3)
	LEAQ         (DI)(AX*8), DI
	ADD_ROW(Y4, Y5, Y6, Y7)
	LEAQ         (DI)(AX*8), DI
	ADD_ROW(Y8, Y9, Y10, Y11)
	VZEROUPPER
	RET

// TERM is one step of Horner's rule for the series in Y3, with coefficient i.
#define TERM(i) \
	VBROADCASTSD ·expSeries+8*i(SB), Y4; \
	VFMADD213PD  Y4, Y1, Y3

// CONSTANT fills a vector with the number that has these bits.
#define CONSTANT(bits, x, y) \
	MOVQ         $bits, DX; \
	VMOVQ        DX, x;     \
	VBROADCASTSD x, y

// tanh x = 1 − 2/(e^2x + 1). With 2x·log₂e = k + f and |f| ≤ ½, e^2x = 2^k·e^(f·ln 2).
//
// func tanhVectorsAVX2(values []float64)
TEXT ·tanhVectorsAVX2(SB), NOSPLIT, $0-24
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	SPLIT
	CONSTANT(0x40071547652b82fe, X8, Y8)   // 2·log₂e
	CONSTANT(0x4050000000000000, X9, Y9)   // 64, beyond which tanh is ±1
	CONSTANT(0xc050000000000000, X10, Y10) // −64
	CONSTANT(0x4338000000000000, X11, Y11) // 1.5·2^52: adding it leaves k in the low bits
	CONSTANT(0x3ff0000000000000, X12, Y12) // 1
	CONSTANT(0x4000000000000000, X13, Y13) // 2

vectors:
	CMPQ         AX, BX
	JGE          done
	VMULPD       (SI)(AX*8), Y8, Y0
	VMINPD       Y0, Y9, Y0            // in this order of operands, NaN stays NaN
	VMAXPD       Y0, Y10, Y0
	VADDPD       Y11, Y0, Y2
	VSUBPD       Y11, Y2, Y1           // k
	VSUBPD       Y1, Y0, Y1            // f
	VPSLLQ       $52, Y2, Y2
	VPADDQ       Y12, Y2, Y2           // 2^k
	VBROADCASTSD ·expSeries+8*12(SB), Y3
	TERM(11)
	TERM(10)
	TERM(9)
	TERM(8)
	TERM(7)
	TERM(6)
	TERM(5)
	TERM(4)
	TERM(3)
	TERM(2)
	TERM(1)
	TERM(0)
	VFMADD213PD  Y12, Y2, Y3           // e^2x + 1
	VDIVPD       Y3, Y13, Y3
	VSUBPD       Y3, Y12, Y3
	VMOVUPD      Y3, (SI)(AX*8)
	ADDQ         $4, AX
	JMP          vectors

done:
	VZEROUPPER
	RET
