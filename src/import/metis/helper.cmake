# Builds the small program that runs METIS, and makes its bytes a source of the library. So it goes wherever the
# library goes: into a program, a wheel, or another project's build.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ ${PROGRAM} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${hex})
  file(WRITE ${OUTPUT} "#include <span>
namespace ksp::metis {
static const unsigned char kProgram[] = {${bytes}};
std::span<const unsigned char> helper_program() { return kProgram; }
}
")
  return()
endif()

add_executable(ksp_metis_helper ${CMAKE_CURRENT_LIST_DIR}/helper_main.cpp)
set_target_properties(ksp_metis_helper PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(ksp_metis_helper PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(ksp_metis_helper SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
target_compile_options(ksp_metis_helper PRIVATE -fno-exceptions -fno-sanitize=all)
target_link_options(ksp_metis_helper PRIVATE -fno-sanitize=all -s LINKER:--as-needed)
target_link_libraries(ksp_metis_helper PRIVATE ${CMAKE_DL_LIBS})

set(image ${CMAKE_CURRENT_BINARY_DIR}/metis_image.cpp)
add_custom_command(OUTPUT ${image}
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:ksp_metis_helper> -DOUTPUT=${image} -P ${CMAKE_CURRENT_LIST_FILE}
  DEPENDS ksp_metis_helper ${CMAKE_CURRENT_LIST_FILE}
  COMMENT "Embedding the METIS helper" VERBATIM)
target_sources(ksp PRIVATE ${image})
target_link_libraries(ksp PRIVATE ${CMAKE_DL_LIBS})
