function mpc = grid
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	1	3	40	0	0	0	1	1	0	230	1	1.1	0.9;
	2	1	160	0	0	0	2	1	0	230	1	1.1	0.9;
];
mpc.branch = [
	1	2	0	0.1	0	100	0	0	0	0	1	-360	360;
];
mpc.gen = [
	1	0	0	0	0	1	100	1	200	0;
	2	0	0	0	0	1	100	1	100	0;
];
mpc.gencost = [
	2	0	0	2	20	0;
	2	0	0	2	99	0;
];
