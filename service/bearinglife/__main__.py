from bearinglife.cli.main import main

main()
