#include "textflag.h"
#include "lanes_amd64.h"

// A search runs in two sets of eight lanes, with the largest values so far in Y0
// and Y1 and their indexes in Y2 and Y3. Y4 holds the next indexes, and Y5 eights.
#define START_SEARCH(floor) \
	FILL(floor, X0, Y0);     \
	FILL($8, X5, Y5);        \
	VMOVAPS Y0, Y1;          \
	VPXOR   Y2, Y2, Y2;      \
	VPXOR   Y3, Y3, Y3;      \
	VMOVDQU lanes<>(SB), Y4; \
	XORQ    AX, AX

// OFFER relies on rising indexes: the larger one is the newer one.
#define OFFER(value, best, index) \
	VCMPPS  $0x1E, best, value, Y7; \
	VMAXPS  best, value, best;      \
	VPAND   Y4, Y7, Y7;             \
	VPMAXUD Y7, index, index;       \
	VPADDD  Y5, Y4, Y4

// END_SEARCH leaves the largest value in Y6 and its first index in AX.
#define END_SEARCH \
	VMAXPS  Y0, Y1, Y6;     \
	SPREAD(VMAXPS, Y6);     \
	VCMPPS  $4, Y6, Y0, Y0; \
	VCMPPS  $4, Y6, Y1, Y1; \
	VPOR    Y0, Y2, Y2;     \
	VPOR    Y1, Y3, Y3;     \
	VPMINUD Y3, Y2, Y2;     \
	SPREAD(VPMINUD, Y2);    \
	VMOVD   X2, AX

#define STEP(offset, best, index) \
	VMOVUPS      offset(SI)(AX*4), Y6;     \
	VSUBPS       offset(BX)(AX*4), Y6, Y6; \
	VFNMADD213PS offset(DI)(AX*4), Y8, Y6; \
	VMOVUPS      Y6, offset(DI)(AX*4);     \
	VADDPS       offset(DX)(AX*4), Y6, Y6; \
	OFFER(Y6, best, index)

// func stepAndTopAVX2(r []float32, step float32, a, b, up []float32) (best int, top float32)
TEXT ·stepAndTopAVX2(SB), NOSPLIT, $0-116
	MOVQ         r_base+0(FP), DI
	MOVQ         r_len+8(FP), CX
	VBROADCASTSS step+24(FP), Y8
	MOVQ         a_base+32(FP), SI
	MOVQ         b_base+56(FP), BX
	MOVQ         up_base+80(FP), DX
	START_SEARCH($0xFF800000)

loop:
	STEP(0, Y0, Y2)
	STEP(32, Y1, Y3)
	STEP(64, Y0, Y2)
	STEP(96, Y1, Y3)
	ADDQ $32, AX
	CMPQ AX, CX
	JLT  loop

	END_SEARCH
	MOVQ   AX, best+104(FP)
	VMOVSS X6, top+112(FP)
	VZEROUPPER
	RET

// GAIN needs top in Y8, zeros in Y9, ones in Y10 and the least curvature in Y11.
#define GAIN(offset, best, index, widest) \
	VMOVUPS offset(DI)(AX*4), Y6;      \
	VADDPS  offset(SI)(AX*4), Y6, Y6;  \
	VSUBPS  Y6, Y8, Y6;                \
	VMAXPS  Y9, Y6, Y6;                \
	VMAXPS  Y6, widest, widest;        \
	VMULPS  Y6, Y6, Y6;                \
	VSUBPS  offset(BX)(AX*4), Y10, Y7; \
	VMAXPS  Y11, Y7, Y7;               \
	VDIVPS  Y7, Y6, Y6;                \
	OFFER(Y6, best, index)

// func partnerAVX2(r []float32, top float32, down, k []float32, floor float32) (best int, widest float32)
TEXT ·partnerAVX2(SB), NOSPLIT, $0-100
	MOVQ         r_base+0(FP), DI
	MOVQ         r_len+8(FP), CX
	VBROADCASTSS top+24(FP), Y8
	MOVQ         down_base+32(FP), SI
	MOVQ         k_base+56(FP), BX
	VBROADCASTSS floor+80(FP), Y11
	VXORPS       Y9, Y9, Y9
	VXORPS       Y12, Y12, Y12
	VXORPS       Y13, Y13, Y13
	FILL($0x3F800000, X10, Y10)
	START_SEARCH($0)

loop:
	GAIN(0, Y0, Y2, Y12)
	GAIN(32, Y1, Y3, Y13)
	GAIN(64, Y0, Y2, Y12)
	GAIN(96, Y1, Y3, Y13)
	ADDQ $32, AX
	CMPQ AX, CX
	JLT  loop

	END_SEARCH
	MOVQ   AX, best+88(FP)
	VMAXPS Y13, Y12, Y12
	SPREAD(VMAXPS, Y12)
	VMOVSS X12, widest+96(FP)
	VZEROUPPER
	RET

#define ADD_SCALED(from, to) \
	VCVTPS2PD   from(SI), Y1;   \
	VFMADD213PD to(DI), Y0, Y1; \
	VMOVUPD     Y1, to(DI)

// func addScaledAVX2(dst []float64, scale float64, v []float32)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSD scale+24(FP), Y0
	MOVQ         v_base+32(FP), SI

loop:
	ADD_SCALED(0, 0)
	ADD_SCALED(16, 32)
	ADD_SCALED(32, 64)
	ADD_SCALED(48, 96)
	ADDQ $64, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JGT  loop
	VZEROUPPER
	RET
