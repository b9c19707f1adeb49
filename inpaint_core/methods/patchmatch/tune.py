import numpy as np
T = np.array([0.9, 8, 0.05, 0.3, 0.6, 20, 200, 0.05, 4., 0])
P = dict(tex=1.25, deep=12, bias=30, base=2.2, fine_base=2, cw=8, cd=3, krige=0, ew=0, ep=1, r0=8, r1=6, r2=4, r3=2, shifts=3, greedy=1, rim=1, reach=1.3, chroma=1.5, duel=2, jumps=2, rimcap=0.3, size=7)
