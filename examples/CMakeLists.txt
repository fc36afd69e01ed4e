packing_add_folders()
