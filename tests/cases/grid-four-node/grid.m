function mpc = grid
% The flows of Bialek's four-node example. Each reactance is an angle difference over the flow wanted.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	1	3	0	0	0	0	1	1	0	230	1	1.1	0.9;
	2	2	0	0	0	0	1	1	0	230	1	1.1	0.9;
	3	1	304	0	0	0	1	1	0	230	1	1.1	0.9;
	4	1	203	0	0	0	1	1	0	230	1	1.1	0.9;
];
mpc.gen = [
	1	0	0	0	0	1	100	1	394.5	0;
	2	0	0	0	0	1	100	1	200	0;
];
mpc.branch = [
	1	2	0	10/59.5	0	0	0	0	0	0	1	-360	360;
	1	3	0	30/221.5	0	0	0	0	0	0	1	-360	360;
	1	4	0	20/113.5	0	0	0	0	0	0	1	-360	360;
	2	4	0	10/172	0	0	0	0	0	0	1	-360	360;
	3	4	0	10/82.5	0	0	0	0	0	0	1	-360	360;
];
mpc.gencost = [
	2	0	0	2	10	0;
	2	0	0	2	20	0;
];
