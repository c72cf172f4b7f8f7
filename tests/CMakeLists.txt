find_package(GTest REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(ksp_test_support STATIC ${support})
target_include_directories(ksp_test_support PUBLIC .)
target_compile_definitions(ksp_test_support PUBLIC KSP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(ksp_test_support PUBLIC ksp_internal GTest::gmock GTest::gtest)

# Each folder's *_test.cpp files become one program, test-FOLDER.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
if(NOT TARGET ksp_server)
  list(REMOVE_ITEM folders server)
endif()
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(test-${folder} ${sources})
    target_link_libraries(test-${folder} PRIVATE ksp_test_support GTest::gtest_main)
    target_compile_options(test-${folder} PRIVATE -O0)  # optimising assertions takes longer than it saves
    add_test(NAME ${folder} COMMAND test-${folder} --gtest_brief=1)
  endif()
endforeach()
if(TARGET test-server)
  target_link_libraries(test-server PRIVATE ksp_server)
endif()
target_include_directories(test-import SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
target_link_libraries(test-api PRIVATE ksp::ksp)

# The C++ interface as a program, for front_ends/test_front_ends.py.
add_executable(api-client front_ends/api_client.cpp)
target_link_libraries(api-client PRIVATE ksp::ksp)
