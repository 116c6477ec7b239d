/* Takes the place of CasADi's METIS 4, which may not be redistributed. IPOPT and MUMPS link to these
   three names, and never call them while solver/physical/ipopt.py asks for the AMD ordering. */
#include <stdio.h>
#include <stdlib.h>

static void refuse(void) {
    fputs("METIS is not part of this executable. Choose another mumps_pivot_order.\n", stderr);
    abort();
}

void METIS_PartGraphKway(void) { refuse(); }
void metis_nodend_(void) { refuse(); }
void metis_nodewnd_(void) { refuse(); }
