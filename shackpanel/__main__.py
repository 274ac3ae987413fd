from shackpanel.app import main

main()
