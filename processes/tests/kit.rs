//! Every process of the library, through the public test kit.

use mops_core::{Virtuality, test_process};
use mops_processes::{EeTt, EeZ, EeZa, HGg, PpAa, PpAj, PpH, PpJj, PpTt, PpVbf, PpW, PpWw, PpZ, TauTauH};

test_process!(ee_z: EeZ);
test_process!(ee_za: EeZa, Virtuality);
test_process!(h_gg: HGg);
test_process!(tautau_h: TauTauH, Virtuality);
test_process!(pp_z: PpZ);
test_process!(pp_w: PpW, Virtuality);
test_process!(pp_h: PpH);
test_process!(pp_jj: PpJj);
test_process!(pp_ww: PpWw);
test_process!(pp_aa: PpAa);
test_process!(pp_aj: PpAj);
test_process!(pp_vbf: PpVbf);
test_process!(pp_tt: PpTt);
test_process!(ee_tt: EeTt, Virtuality);
