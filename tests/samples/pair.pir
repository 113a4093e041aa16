>P1;kinase
from the café
MKV*
L-*
>P1;relic

MR-
ELS
*
