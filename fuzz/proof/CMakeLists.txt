add_library(skewline_proof STATIC lemmas.c reference_check.c report.c report_json.c
                                  source_proof.c sweep.c)
skewline_harness_options(skewline_proof)
target_link_libraries(skewline_proof PUBLIC skewline_check PRIVATE PkgConfig::GMP)

skewline_unit_test(proof_can_fail_test skewline_proof)
skewline_script_test(prove)
