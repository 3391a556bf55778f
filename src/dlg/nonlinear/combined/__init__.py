"""Failure under several loads at once: the NL-DLG process of Seyffert (2018)."""
