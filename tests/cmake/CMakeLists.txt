# A project that uses Infimum: from its sources if INFIMUM_SOURCE is set, and otherwise as installed.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C)

if(INFIMUM_SOURCE)
  add_subdirectory("${INFIMUM_SOURCE}" infimum)
else()
  find_package(infimum 0.1 REQUIRED)
endif()

foreach(library IN ITEMS infimum static)
  add_executable(tour_${library} ../clients/tour.c)
  target_link_libraries(tour_${library} PRIVATE infimum::${library})
endforeach()
