#include "io/xyz/xyz.h"

#include <string.h>

static const char SYMBOLS[][3] = {
    "X",  "H",  "He", "Li", "Be", "B",  "C",  "N",  "O",  "F",  "Ne", "Na", "Mg", "Al", "Si",
    "P",  "S",  "Cl", "Ar", "K",  "Ca", "Sc", "Ti", "V",  "Cr", "Mn", "Fe", "Co", "Ni", "Cu",
    "Zn", "Ga", "Ge", "As", "Se", "Br", "Kr", "Rb", "Sr", "Y",  "Zr", "Nb", "Mo", "Tc", "Ru",
    "Rh", "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I",  "Xe", "Cs", "Ba", "La", "Ce", "Pr",
    "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W",
    "Re", "Os", "Ir", "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac",
    "Th", "Pa", "U",  "Np", "Pu", "Am", "Cm", "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr", "Rf",
    "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn", "Nh", "Fl", "Mc", "Lv", "Ts", "Og"};

enum { ELEMENTS = sizeof SYMBOLS / sizeof *SYMBOLS };

const char *pk_element_symbol(const char *number)
{
    uint64_t value = 0;
    return pk_text_count(pk_text_of(number), &value) && value < ELEMENTS ? SYMBOLS[value] : NULL;
}

bool pk_is_element(const char *symbol)
{
    for (size_t i = 0; i < ELEMENTS; ++i) {
        if (symbol[0] == SYMBOLS[i][0] && strcmp(symbol, SYMBOLS[i]) == 0) {
            return true;
        }
    }
    return false;
}
