#include "go_asm.h"
#include "textflag.h"
#include "lanes_amd64.h"

// Both functions score eight places at a time. Throughout:
//
//	Y0, Y1    the best score of each lane, and its place
//	Y2        the places, as the number of samples on the left
//	Y3        the count so far
//	Y10, Y11  the first and the last place that leaves enough samples on each side
//	Y12       the total count
//	Y13, Y14  sevens and eights
//
// START needs the ranking in DI, minLeaf in DX, and the total in BX.
#define START \
	MOVQ     Ranking_n(DI), CX;       \
	SUBQ     DX, CX;                  \
	MOVQ     Ranking_levels(DI), R10; \
	MOVQ     Ranking_counts(DI), R11; \
	MOVQ     Ranking_values(DI), R12; \
	FILL($0xBF800000, X0, Y0);        \
	FILL(DX, X10, Y10);               \
	FILL(CX, X11, Y11);               \
	FILL(BX, X12, Y12);               \
	VPXOR    Y1, Y1, Y1;              \
	VPXOR    Y3, Y3, Y3;              \
	VPCMPEQD Y7, Y7, Y7;              \
	VPSRLD   $29, Y7, Y13;            \
	VPSUBD   Y7, Y13, Y14;            \
	VMOVDQU  lanes<>(SB), Y2;         \
	VPSUBD   Y7, Y2, Y2;              \
	XORQ     AX, AX

// RUN turns v into its running sums, which start from carry, and adds its sum to carry.
#define RUN(v, carry) \
	VPSLLDQ    $4, v, Y7;         \
	VPADDD     Y7, v, v;          \
	VPSLLDQ    $8, v, Y7;         \
	VPADDD     Y7, v, v;          \
	VPSHUFD    $0xFF, v, Y7;      \
	VPERM2I128 $0x08, Y7, Y7, Y7; \
	VPADDD     Y7, v, v;          \
	VPERMD     v, Y13, Y7;        \
	VPADDD     carry, v, v;       \
	VPADDD     Y7, carry, carry

// COUNT leaves the count on the left in Y4, and its product with that on the right in Y5.
#define COUNT \
	VMOVDQU   (R11)(AX*4), Y4; \
	RUN(Y4, Y3);               \
	VPSUBD    Y4, Y12, Y5;     \
	VCVTDQ2PS Y4, Y4;          \
	VCVTDQ2PS Y5, Y5;          \
	VMULPS    Y4, Y5, Y5

// SCORE offers Y6/Y5. A place that is ruled out gets all bits set, which is not a
// number and so never the larger one.
#define SCORE \
	VDIVPS   Y5, Y6, Y6;           \
	VMOVDQU  (R10)(AX*4), Y7;      \
	VPCMPEQD 4(R10)(AX*4), Y7, Y7; \
	VPCMPGTD Y2, Y10, Y5;          \
	VPOR     Y5, Y7, Y7;           \
	VPCMPGTD Y11, Y2, Y5;          \
	VPOR     Y5, Y7, Y7;           \
	VPOR     Y7, Y6, Y6;           \
	VCMPPS   $0x1E, Y0, Y6, Y7;    \
	VMAXPS   Y0, Y6, Y0;           \
	VPAND    Y2, Y7, Y7;           \
	VPMAXUD  Y7, Y1, Y1;           \
	VPADDD   Y14, Y2, Y2;          \
	ADDQ     $8, AX

// FINISH leaves the best score in X6 and its first place in AX.
#define FINISH \
	VMOVAPS Y0, Y6;         \
	SPREAD(VMAXPS, Y6);     \
	VCMPPS  $4, Y6, Y0, Y0; \
	VPOR    Y0, Y1, Y1;     \
	SPREAD(VPMINUD, Y1);    \
	VMOVD   X1, AX

// func sumSplitAVX2(r *Ranking, total int32, minLeaf int) (left int, score float32)
TEXT ·sumSplitAVX2(SB), NOSPLIT, $0-36
	MOVQ  r+0(FP), DI
	MOVL  total+8(FP), BX
	MOVQ  minLeaf+16(FP), DX
	START
	VPXOR Y8, Y8, Y8

places:
	COUNT
	VMOVDQU   (R12)(AX*4), Y6
	RUN(Y6, Y8)
	VCVTDQ2PS Y6, Y6
	VMULPS    Y6, Y6, Y6
	SCORE
	CMPQ      AX, CX
	JLT       places

	FINISH
	MOVQ   AX, left+24(FP)
	VMOVSS X6, score+32(FP)
	VZEROUPPER
	RET

// func classSplitAVX2(r *Ranking, total int32, minLeaf int, shares []Share) (left int, score float32)
TEXT ·classSplitAVX2(SB), NOSPLIT, $0-60
	MOVQ r+0(FP), DI
	MOVL total+8(FP), BX
	MOVQ minLeaf+16(FP), DX
	START

places:
	COUNT
	VXORPS Y6, Y6, Y6
	VXORPS Y15, Y15, Y15
	MOVQ   shares_base+24(FP), SI
	MOVQ   shares_len+32(FP), DX

class:
	VPBROADCASTD Share_Class(SI), Y8
	VPCMPEQD     (R12)(AX*4), Y8, Y8
	VPAND        (R11)(AX*4), Y8, Y8
	VPBROADCASTD Share_left(SI), Y9
	RUN(Y8, Y9)
	VMOVD        X9, Share_left(SI)
	VCVTDQ2PS    Y8, Y8
	VBROADCASTSS Share_Share(SI), Y9
	VMULPS       Y4, Y9, Y9
	VSUBPS       Y9, Y8, Y8
	VADDPS       Y8, Y15, Y15
	VMULPS       Y8, Y8, Y8
	VADDPS       Y8, Y6, Y6
	ADDQ         $Share__size, SI
	DECQ         DX
	JNZ          class

	VMULPS Y15, Y15, Y15
	VADDPS Y15, Y6, Y6
	SCORE
	CMPQ   AX, CX
	JLT    places

	FINISH
	MOVQ   AX, left+48(FP)
	VMOVSS X6, score+56(FP)
	VZEROUPPER
	RET
